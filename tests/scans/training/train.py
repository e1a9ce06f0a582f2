"""Train the network that sees joints, and write its weights: python -m tests.scans.training.train

It needs `pip install torch`, which nothing else does, and about 20 minutes on one core that has bfloat16.
It sees no photograph or scan, so those can judge it: `.ci/check_photos.py`.
"""

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from brickwall_gui.scanning import network
from tests.scans.training.photos import lesson, photo

PHOTOS, STEPS, BATCH = 3500, 10000, 8
WIDTHS = (32, 48, 64, 64)  # channels at each level
_LOSS_WEIGHTS = torch.tensor([1, 0.25, 0.25])[:, None, None]  # by plane of `network.Sight`


def normalised(inputs, outputs, side):
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, side, padding="same", bias=False), nn.BatchNorm2d(outputs)
    )


class Net(nn.Module):
    """What `network.look` computes, with its layers in the same order."""

    def __init__(self):
        super().__init__()
        layers = []
        for finer, width in zip((3, *WIDTHS), WIDTHS, strict=False):
            layers += [normalised(4 * finer, width, 3 if finer == 3 else 1), normalised(width, width, 3)]
        for width, finer in zip(WIDTHS[::-1], WIDTHS[-2::-1], strict=False):
            layers += [normalised(width, 4 * finer, 1), normalised(finer, finer, 3)]
        self.layers = nn.ModuleList(
            [*layers, nn.Conv2d(WIDTHS[0], 4 * len(network.Sight._fields), 3, padding=1)]
        )

    def forward(self, planes):
        layers, skipped = iter(self.layers), []
        for _ in WIDTHS:
            planes = next(layers)(functional.pixel_unshuffle(planes, 2)).relu()
            planes = next(layers)(planes).relu()
            skipped.append(planes)
        for finer in reversed(skipped[:-1]):
            planes = functional.pixel_shuffle(next(layers)(planes), 2) + finer
            planes = next(layers)(planes).relu()
        return functional.pixel_shuffle(next(layers)(planes), 2)

    def save(self, path):
        """With each normalisation folded into its convolution, at 16 bits."""
        self.eval()
        arrays = []
        for layer in self.layers:
            plain = nn.utils.fuse_conv_bn_eval(*layer) if isinstance(layer, nn.Sequential) else layer
            arrays += [plain.weight.permute(2, 3, 1, 0), plain.bias]
        np.savez_compressed(path, *(each.detach().contiguous().numpy().astype(np.float16) for each in arrays))
        self.train()


def train(photos, steps, path):
    torch.manual_seed(0)
    net, chance = Net().to(memory_format=torch.channels_last), np.random.default_rng(0)
    optimiser = torch.optim.AdamW(net.parameters(), weight_decay=0.05, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 6e-3, steps, pct_start=0.05)
    losses = []
    for step in range(1, steps + 1):
        batch = np.array([lesson(photos[at], chance) for at in chance.integers(len(photos), size=BATCH)])
        seen, wanted = torch.from_numpy(batch).permute(0, 3, 1, 2).split(3, 1)
        with torch.autocast("cpu", torch.bfloat16):
            said = net(seen.contiguous(memory_format=torch.channels_last))
        loss = functional.binary_cross_entropy_with_logits(said.float(), wanted, _LOSS_WEIGHTS)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        losses.append(loss.item())
        if step % 250 == 0 or step == steps:
            print(f"step {step}: loss {np.mean(losses[-250:]):.4f}", flush=True)
            net.save(path)
    return net


if __name__ == "__main__":
    train([photo(number) for number in range(PHOTOS)], STEPS, network.WEIGHTS)

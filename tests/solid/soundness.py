"""What every solid must be, checked from its arrays alone."""

import numpy as np


def volume(mesh):
    a, b, c = mesh.positions[mesh.triangles.T].astype(float)
    return (a * np.cross(b, c)).sum() / 6


def assert_sound(mesh, *, flat=True):
    """Closed, with two faces on every edge that run it opposite ways, and facing outward."""
    _, welded = np.unique(mesh.positions, axis=0, return_inverse=True)
    start = welded[mesh.triangles].astype(np.int64)
    end = np.roll(start, -1, 1)
    assert (start != end).all()
    edges, twins = np.sort((start << 32 | end).ravel()), np.sort((end << 32 | start).ravel())
    assert (edges[1:] != edges[:-1]).all(), "more than two faces share an edge"
    assert np.array_equal(edges, twins), "it is open"
    assert volume(mesh) > 0
    for vectors in (mesh.normals, mesh.tangents[:, :3]):
        assert np.allclose(np.linalg.norm(vectors, axis=1), 1, atol=1e-4)
    assert np.abs((mesh.normals * mesh.tangents[:, :3]).sum(1)).max() < 1e-4
    a, b, c = mesh.positions[mesh.triangles.T].astype(float)
    areas = np.cross(b - a, c - a)
    backwards = (areas * mesh.normals[mesh.triangles].sum(1)).sum(1) < 0
    sizes = np.linalg.norm(areas, axis=1)
    assert sizes[backwards].sum() <= (1e-4 if flat else 1e-2) * sizes.sum()

uniform sampler2D colour_map;

in vec2 uv;

void main() {
#ifdef CUT_OUT
    if (textureLod(colour_map, uv, 0.0).a < 0.5) discard;
#endif
}

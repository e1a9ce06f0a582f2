// The tools' marks. Unmarked wall is drawn clear, so that it hides the marks behind it.
uniform sampler2D marks;
uniform float marked;

in vec2 uv;
out vec4 pixel;

void main() {
    vec2 place = in_window(uv);
    vec2 across = dFdx(uv) / window.zw, down = dFdy(uv) / window.zw;
    place = mix(place, fract(place), window_wraps);
    pixel = textureGrad(marks, place, 0.5 * across, 0.5 * down) * marked * step(0.0, window_depth(in_window(uv)));
#ifdef ACROSS_HOLES
    if (pixel.a < 0.02) discard;
#endif
}

// The sky, and level ground that takes the scene's shadows and fades into haze.
const vec3 HAZE = vec3(0.58, 0.66, 0.75);
const vec3 ZENITH = vec3(0.13, 0.29, 0.66);
const float HAZE_RADII = 22.0;  // of the scene: at this distance the haze is half
const vec2 DITHER = vec2(0.754878, 0.569840);  // steps that never fall into a pattern
const vec3 UP = vec3(0, 1, 0);

uniform vec4 ground;  // the point under the scene's middle, and the scene's radius

in vec3 ray;
out vec4 pixel;

void main() {
    float rise = ray.y * inversesqrt(dot(ray, ray));
    vec3 point = eye + ray * ((ground.y - eye.y) / min(ray.y, -1e-6));
    vec3 light = GROUND_COLOUR * (SUN * max(sun.y, 0.0) * sunlit(point, UP) + ambient(UP, sky_hidden(point, UP)));
    vec2 away = (point.xz - ground.xz) / (HAZE_RADII * ground.w);
    float clear = rise < 0.0 && eye.y > ground.y ? 1.0 / (1.0 + dot(away, away)) : 0.0;
    pixel = shown(mix(mix(HAZE, ZENITH, max(rise, 0.0) / (abs(rise) + 0.25)), light, clear));
    pixel.rgb += (fract(dot(gl_FragCoord.xy, DITHER)) - 0.5) / 255.0;  // or the sky would show bands
}

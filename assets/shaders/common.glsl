// What the 3D view's shaders share. Lengths are in metres unless named otherwise, Y is up, and light is linear.
// FINE is on for the samples of a finished picture, and off for the quick frame.

const float PI = 3.14159265;

// A white surface that faces one of these has that colour.
const vec3 SUN = vec3(1.30, 1.20, 1.04);
const vec3 SKY = vec3(0.40, 0.46, 0.56);
const vec3 GROUND_COLOUR = vec3(0.34, 0.315, 0.27);

uniform vec3 eye, sun;
uniform sampler2DShadow sun_map;
uniform mat4 to_sun_map;
uniform float sun_texel, sky_texel;

float unshadowed(sampler2DShadow depths, mat4 to_map, vec3 point) {
    vec3 place = (to_map * vec4(point, 1)).xyz;
    bool beside = max(abs(place.x), abs(place.y)) > 1.0;
    return beside ? 1.0 : textureLod(depths, min(place * 0.5 + 0.5, 0.9999), 0.0);
}

// Each looks from a little off the surface, which would otherwise shadow itself.
float sunlit(vec3 point, vec3 normal) {
    return unshadowed(sun_map, to_sun_map, point + (1.5 * normal + 0.5 * sun) * sun_texel);
}

#ifdef FINE
uniform vec3 sky_rays[4];
uniform mat4 to_sky_maps[4];
uniform sampler2DShadow sky_maps[4];

#define HIDDEN(i) max(dot(normal, sky_rays[i]), 0.0) * (1.0 - unshadowed(sky_maps[i], to_sky_maps[i], point))

// The share of a surface's view in which something stands before the sky. Right in the mean of all samples.
float sky_hidden(vec3 point, vec3 normal) {
    point += 1.5 * sky_texel * normal;
    return 0.5 * (HIDDEN(0) + HIDDEN(1) + HIDDEN(2) + HIDDEN(3));
}
#else
float sky_hidden(vec3 point, vec3 normal) { return 0.0; }
#endif

// Light from all round: the sky above, and the sunlit ground below. What hides the sky gives some back.
vec3 ambient(vec3 normal, float hidden) {
    vec3 bounce = GROUND_COLOUR * (0.7 * SUN * max(sun.y, 0.0) + SKY);
    return mix(bounce, SKY, 0.5 + 0.5 * normal.y) - hidden * (SKY - 0.3 * bounce);
}

// To the screen's values. A square root stands in for sRGB, and a shoulder keeps pale walls' detail.
vec4 shown(vec3 light) {
    vec3 value = sqrt(max(light, 0.0)), over = max(value - 0.8, 0.0);
    return vec4(value - over * over / (over + 0.3), 1);
}

// A window is a texture over part of the wall.
uniform vec4 window;  // its middle and its extent, in shares of the wall
uniform vec2 window_wraps;  // 1 along a seamless axis
uniform vec2 window_ends;  // 0 along an axis where it spans the whole wall

vec2 in_window(vec2 uv) {
    vec2 away = uv - window.xy;
    return (away - window_wraps * window_ends * round(away)) / window.zw + 0.5;
}

// How far inside its nearest end a place is, in shares of the window.
float window_depth(vec2 place) {
    vec2 depth = 0.5 - window_ends * abs(place - 0.5);
    return min(depth.x, depth.y);
}

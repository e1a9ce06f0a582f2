// Masonry, from the export's maps. CLOSE lays a finer window over them; CUT_OUT takes holes from their alpha.
const float FADE = 0.06;  // of the close window, at its ends
const int PARALLAX_STEPS = 4;
const float FLATTEST_LOOK = 0.35;  // the sine below which parallax grows no more, as it would only smear
const float DEEPEST_MM = 40.0;  // of parallax
const int SHADOW_STEPS = 6;
const float LONGEST_SHADOW_MM = 60.0;  // of the relief; the mesh casts longer ones
const float GLINT = 0.04;  // what stone mirrors, seen square on

#ifdef FINE
const float SHARPENING = -1.5;  // in mipmap levels: the samples do that part of the filtering, and do it better
#else
const float SHARPENING = -0.4;
#endif

uniform sampler2D colour_map, finish_map, height_map, close_colour, close_finish, close_height;
uniform vec2 wall_mm;
uniform float face_mm;
uniform float parallax;  // 0 where the mesh has the relief itself
uniform float stagger;  // from 0 to 1 over the samples

in vec3 point, outward;
in vec4 along;
in vec2 uv;
in float lift_mm;
out vec4 pixel;

float closeness = 0.0;  // the close window's share in this pixel

// A step over the surface, right and up in millimetres, as a step in the maps.
vec2 in_maps(vec2 step_mm) { return step_mm * vec2(1, -1) / wall_mm; }

float height_at(vec2 place) {
#ifdef CLOSE
    if (closeness > 0.5) return textureLod(close_height, in_window(place), 0.0).r;
#endif
    return textureLod(height_map, place, 0.0).r;
}

// Where the line of sight meets the relief. The stones' faces lie on the mesh, and joints behind it.
vec2 seen_at(vec3 to_eye) {
    vec2 slant = parallax * in_maps(to_eye.xy / max(to_eye.z, FLATTEST_LOOK));
    float height = 0.0;
    for (int i = 0; i < PARALLAX_STEPS; i++) {
        float there = height_at(uv + slant * height) - face_mm - lift_mm;
        height = mix(height, clamp(there, -DEEPEST_MM, DEEPEST_MM), 0.5);
    }
    return uv + slant * height;
}

// 0 where the relief stands between a place and the sun.
float over_relief(vec2 place, vec3 to_sun) {
    float height = height_at(place), level = max(length(to_sun.xy), 1e-3), clear = 1.0;
    for (int i = 0; i < SHADOW_STEPS; i++) {
        float share = (float(i) + 0.5 + stagger) / (float(SHADOW_STEPS) + 0.5);
        float away = LONGEST_SHADOW_MM * share * share * share + 0.5;
        float above = height_at(place + in_maps(to_sun.xy * (away / level))) - height - away * to_sun.z / level;
        clear = min(clear, 1.0 - above / (0.6 + 0.08 * away));
    }
    return max(clear, 0.0);
}

// The sun's highlight: GGX, with Kelemen's visibility and Schlick's Fresnel term.
float highlight(vec3 normal, vec3 to_eye, float roughness) {
    vec3 halfway = normalize(to_eye + sun);
    float width = roughness * roughness + 0.02, facing = dot(normal, halfway), square = dot(halfway, sun);
    width *= width;
    float lobe = facing * facing * (width - 1.0) + 1.0, graze = (1.0 - square) * (1.0 - square);
    return (GLINT + graze * graze * (1.0 - square)) * width / (4.0 * lobe * lobe * max(square * square, 0.3));
}

void main() {
    vec3 to_eye = normalize(eye - point), flat_normal = normalize(outward);
    vec3 right = normalize(along.xyz);
    mat3 surface = mat3(right, cross(flat_normal, right) * along.w, flat_normal);
    vec2 place = uv;
#ifdef CLOSE
    float inside = clamp(window_depth(in_window(uv)) / FADE, 0.0, 1.0);
#endif
#ifdef CUT_OUT
    if (dot(flat_normal, to_eye) < 0.0) surface[2] = flat_normal = -flat_normal;
#endif
#ifdef FINE
#ifdef CLOSE
    closeness = inside * textureLod(close_colour, in_window(uv), 0.0).a;
#endif
    place = seen_at(to_eye * surface);
#endif

    vec4 colour = texture(colour_map, place, SHARPENING), finish = texture(finish_map, place, SHARPENING);
#ifdef CUT_OUT
    if (colour.a < 0.5) discard;
#endif
#ifdef CLOSE
    vec4 close = texture(close_colour, in_window(place), SHARPENING) * inside;  // zeros until it is shaded
    colour = colour * (1.0 - close.a) + close;
    finish = finish * (1.0 - close.a) + texture(close_finish, in_window(place), SHARPENING) * inside;
#endif
    vec2 tilt = finish.xy * 2.0 - 1.0;
    vec3 normal = surface * vec3(tilt, sqrt(max(1.0 - dot(tilt, tilt), 0.0)));
    float roughness = finish.b, open = finish.a;

    // A bump cannot catch a sun that is behind the wall.
    float direct = max(dot(normal, sun), 0.0) * clamp(12.0 * dot(flat_normal, sun), 0.0, 1.0);
    direct *= sunlit(point, flat_normal);
#ifdef FINE
    direct *= over_relief(place, sun * surface) * (0.7 + 0.3 * open);
#else
    direct *= 0.4 + 0.6 * open;  // in place of the relief's shadows
#endif
    float hidden = sky_hidden(point, flat_normal), gloss = (1.0 - roughness) * (1.0 - roughness);
    float graze = 1.0 - max(dot(normal, to_eye), 0.0);
    vec3 sheen = ambient(reflect(-to_eye, normal), hidden) * (0.3 * GLINT + gloss * (GLINT + graze * graze * graze * 0.5));
    vec3 light = colour.rgb * colour.rgb * (SUN * direct + ambient(normal, hidden) * open);
    pixel = shown(light + SUN * direct * highlight(normal, to_eye, roughness) + sheen * open);
}

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 texture_place;
layout(location = 4) in float lift;

uniform mat4 to_clip;
uniform vec3 offset;

out vec3 point, outward;
out vec4 along;
out vec2 uv;
out float lift_mm;

void main() {
    point = position + offset;
    outward = normal;
    along = tangent;
    uv = texture_place;
    lift_mm = lift;
    gl_Position = to_clip * vec4(point, 1);
}

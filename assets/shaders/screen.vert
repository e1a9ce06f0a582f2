// A triangle that covers the picture, behind all else.
layout(location = 0) in vec2 place;

uniform vec3 ahead, right, down;

out vec3 ray;

void main() {
    ray = ahead + place.x * right + place.y * down;
    gl_Position = vec4(place, 1, 1);
}

// The light, shared by every shader. game/engine/drawing.py puts this before each stage.
// GLSL 1.20 is what macOS offers outside a core profile.
uniform vec3 sun_direction;
uniform vec3 sun_light;
uniform vec3 sky_light;
uniform vec3 ground_light;

// `finish` is (warm wrap of light round the form, highlight, rim light, own glow).
vec3 shade(vec3 colour, vec3 normal, vec3 to_eye, vec4 finish) {
    vec3 wrap = 0.15 + finish.x * vec3(0.36, 0.14, 0.08);
    vec3 direct = max((dot(normal, sun_direction) + wrap) / (1.0 + wrap), 0.0);
    float facing = clamp(dot(normal, to_eye), 0.0, 1.0);
    vec3 ambient = mix(ground_light, sky_light, normal.z * 0.5 + 0.5) * (0.78 + 0.22 * facing);
    vec3 light = mix(ambient + direct * sun_light, vec3(1.0), finish.w);
    float glint = max(dot(normal, normalize(sun_direction + to_eye)), 0.0);
    glint *= glint; glint *= glint; glint *= glint; glint *= glint; glint *= glint;
    float rim = 1.0 - facing;
    rim *= rim * rim * (normal.z * 0.4 + 0.6);
    // Squaring stands in for the display's gamma: it is near enough, and far cheaper.
    return sqrt(colour * colour * light + (finish.y * glint + finish.z * rim) * sun_light);
}

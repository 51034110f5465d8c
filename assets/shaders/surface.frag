varying vec4 colour;
#ifdef PER_PIXEL
uniform vec4 finish;
varying vec3 normal;
varying vec3 to_eye;
#endif

void main() {
#ifdef PER_PIXEL
    gl_FragColor = vec4(shade(colour.rgb, normalize(normal), normalize(to_eye), finish), colour.a);
#else
    gl_FragColor = colour;
#endif
}

// Solid things. Without PER_PIXEL all the work is done here, which a software renderer needs.
uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;
uniform mat4 p3d_ViewMatrixInverse;
uniform vec4 p3d_ColorScale;
uniform vec4 finish;
attribute vec4 p3d_Vertex;
attribute vec3 p3d_Normal;
attribute vec4 p3d_Color;
varying vec4 colour;
#ifdef PER_PIXEL
varying vec3 normal;
varying vec3 to_eye;
#endif

void main() {
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    vec4 own = p3d_Color * p3d_ColorScale;
#ifdef UNLIT
    colour = own;
#else
    vec3 offset = p3d_ViewMatrixInverse[3].xyz - (p3d_ModelMatrix * p3d_Vertex).xyz;
    vec3 facing = normalize(mat3(p3d_ModelMatrix) * p3d_Normal);
#ifdef PER_PIXEL
    colour = own;
    normal = facing;
    to_eye = offset;
#else
    colour = vec4(shade(own.rgb, facing, normalize(offset), finish), own.a);
#endif
#endif
}

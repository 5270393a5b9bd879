// The last word of a triangle's record: its face, and what settles ties in depth (`ranks.rs`).

uint face_of(uvec4 triangle) {
    return triangle.w & (1u << 27) - 1;
}

// How much nearer it is drawn, so that one of two walls in a plane wins all of it. In flat shading
// the parts of a building look alike, and their ranks would only bring buried faces to the surface.
float lead_px(uvec4 triangle, bool ranks_parts) {
    const float RANK_PX = 0.06, PRECEDENCE_PX = 0.27;
    return PRECEDENCE_PX * float(triangle.w >> 27 & 3u) + (ranks_parts ? RANK_PX * float(triangle.w >> 29) : 0.0);
}

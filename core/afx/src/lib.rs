//! MPEG-4 3D.

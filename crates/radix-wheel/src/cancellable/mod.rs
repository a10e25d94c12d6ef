//! The wheel with handles.

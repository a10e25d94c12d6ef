//! The wheel with ranks of any ordered type.

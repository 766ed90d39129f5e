//! The `grammar!` procedural macro.

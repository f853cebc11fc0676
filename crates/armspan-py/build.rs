//! Lets macOS link the module without libpython, also when maturin is not the builder.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}

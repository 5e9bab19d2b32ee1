//! Generates a decompressor and its rust-hdl wrapper whenever the crate is built.

use recogen::{Core, GenerateOptions, Spec};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let spec = Spec::new("lzss").set("name", "unpacker").set("width", 16);
    let mut options = GenerateOptions::default();
    options.rust_hdl = true;
    Core::new(&spec)?.generate_with(std::env::var("OUT_DIR")?, &options)?;
    Ok(())
}

//! Does the job of the `wasm-bindgen` command, at the version that `Cargo.lock` holds, and
//! makes the module compress better.

mod reorder;

use std::error::Error;
use std::fs;
use std::path::Path;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = arguments.as_slice() else {
        return Err("usage: bindgen MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    let mut name = Path::new(module).file_stem().unwrap_or_default().to_owned();
    name.push("_bg.wasm");
    let bound = Path::new(folder).join(name);
    fs::write(&bound, reorder::reorder(&fs::read(&bound)?)?)?;
    Ok(())
}

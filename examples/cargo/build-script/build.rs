//! Compiles each SL file under `src/sl`.

fn main() -> Result<(), sl_transpiler::BuildError> {
    sl_transpiler::build("src/sl")
}

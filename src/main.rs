//! The `mixtape` program.

fn main() -> std::process::ExitCode {
    mixtape::cli::run()
}

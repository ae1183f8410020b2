//! The `fewhops` command.

fn main() {}

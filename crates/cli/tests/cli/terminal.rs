//! What a terminal shows fits its width. `script` of util-linux provides one.

use std::process::{Command, Stdio};

use crate::{RING, RUN, Sandbox};

const ERASE: &str = "\x1b[J";

fn on_terminal(sandbox: &Sandbox, columns: usize, arguments: &str) -> String {
    let line = format!("stty rows 24 cols {columns}; \"$FEWHOPS\" {arguments}");
    let output = Command::new("script")
        .args(["--quiet", "--return", "--command", &line, "/dev/null"])
        .env("FEWHOPS", env!("CARGO_BIN_EXE_fewhops"))
        .envs([("TERM", "xterm"), ("SHELL", "/bin/sh")])
        .current_dir(sandbox.path(""))
        .stdin(Stdio::null())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_bar_fits_and_all_that_follows_it_erases_it_from_its_start() {
    let screen = on_terminal(&Sandbox::new(), 40, &format!("{RUN} --steps 300"));
    assert!(
        !screen.contains("MB") && screen.starts_with(" INFO starting"),
        "{screen}"
    );
    let pieces: Vec<&str> = screen
        .split('\r')
        .filter(|piece| !piece.is_empty())
        .collect();
    let bars: Vec<_> = pieces
        .windows(2)
        .filter(|pair| pair[0].contains(['█', '░']))
        .collect();
    assert!(!bars.is_empty(), "{screen}");
    for pair in bars {
        assert!(pair[0].replace(ERASE, "").chars().count() < 40, "{pair:?}");
        assert!(pair[1].ends_with(ERASE), "{pair:?}");
    }
}

#[test]
fn a_sweep_fits_eighty_columns() {
    let sandbox = Sandbox::new();
    let start = "a-rather-long-name-for-a-small-ring.edges";
    sandbox.write(start, RING);
    let table = format!(
        "pairs = [[10, 3], [10, 10]]\nsearch.seed = [1, 2]\nbudget.steps = [10]\nsearch.start = ['{start}']"
    );
    sandbox.write("s.toml", format!("[sweep]\n{table}"));
    for command in ["sweep s.toml --dry-run", "sweep s.toml", "status sweeps/s"] {
        let screen = on_terminal(&sandbox, 80, command).replace(ERASE, "");
        assert!(screen.contains("ing.edges"), "{screen}");
        for line in screen.split(['\r', '\n']) {
            assert!(line.chars().count() <= 80, "{line}");
        }
    }
}

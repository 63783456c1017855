use crate::folder::{CAT, Folder, Run};

#[test]
fn a_wrong_command_line_has_status_2() {
    let folder = Folder::new();
    for (arguments, words) in [
        ("", "Usage:"),
        ("-o out.rs", "<FILE>"),
        ("run", "<FILE>"),
        ("cat.sprd --strict", "'--strict' is an option of the command 'run'"),
        ("build cat.sprd --max-ticks=3", "'--max-ticks' is an option of the command 'run'"),
        ("run cat.sprd --runtime crate", "'--runtime' is an option of transpiling"),
        ("--max-ticks 3 run cat.sprd", "'run' must come first"),
        ("--style reference run cat.sprd", "'run' must come first"),
        ("cat.sprd build", "'build' must come first"),
        ("biuld cat.sprd", "similar subcommand exists: 'build'"),
        ("transpile cat.sprd", "give the file alone"),
        ("cat.sprd out.rs", "unexpected argument 'out.rs'"),
        ("cat.sprd --runtime none", "embedded"),
        ("check cat.sprd --style python", "reference"),
        ("build cat.sprd --max-source lots", "number of bytes"),
        ("completions dos", "bash"),
    ] {
        folder.run(arguments).fails(2, words);
    }
    folder.holds(&["cat.sprd"]);
}

#[test]
fn help_and_version_go_to_standard_output() {
    let folder = Folder::new();
    folder.run("--version").prints(concat!("sprd-transpile ", env!("CARGO_PKG_VERSION"), "\n"));
    for command in ["", "build", "run", "check"] {
        let help = folder.run(&format!("{command} --help")).quietly();
        assert!(help.contains("--style") && help.contains("--max-source"), "{help}");
    }
}

#[test]
fn the_manual_has_every_option() {
    let manual = include_str!("../../../docs/command-line.md");
    let folder = Folder::new();
    for command in ["", "build", "run", "check", "debug", "completions"] {
        let help = folder.run(&format!("{command} -h")).quietly();
        let words = help.split(|it: char| !it.is_ascii_alphanumeric() && it != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(&format!("`{option}")), "the manual lacks {option}");
        }
    }
}

#[test]
fn completions_know_the_options() {
    let folder = Folder::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(folder.run(&format!("completions {shell}")).quietly().contains("max-ticks"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_commands_options_and_values() {
    let folder = Folder::new();
    folder.write("completions", folder.run("completions bash").quietly());
    let press_tab = r#"
        source ./completions
        COMP_WORDS=("$0" "$@") COMP_CWORD=$#
        function=$(complete -p "$0") function=${function##*-F }
        ${function%% *} "$0" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        printf %s "${COMPREPLY[*]}""#;
    for (typed, offered) in
        [("bu", "build"), ("run --max-ti", "--max-ticks"), ("check --style r", "reference")]
    {
        let mut bash = folder.command("bash");
        bash.args(["-c", press_tab, "sprd-transpile"]).args(typed.split(' '));
        bash.outcome().prints(offered);
    }
}

#[test]
fn zsh_takes_the_first_word_for_a_command_or_a_file() {
    let script = Folder::new().run("completions zsh").quietly();
    assert!(
        script.contains("_commands; _files}") && script.contains("transpile-command-$line[1]"),
        "{script}"
    );
}

#[test]
fn options_stand_before_or_after_the_file() {
    let folder = Folder::new();
    folder.write("3.sprd", "V(0,0): 3");
    folder.run("run --style reference --max-ticks=1 3.sprd").prints("3.0");
    folder.run("run 3.sprd --max-ticks 1 --style=reference").prints("3.0");
    folder.run("run --style reference 3.sprd --style default").prints("3");
}

#[test]
fn a_dash_is_standard_input() {
    let folder = Folder::new();
    folder.tool("-").given(CAT).prints(&folder.run("cat.sprd").quietly());
    folder.tool("run -").given(CAT).prints("None");
    folder.tool("check -").given("\n oops").fails(1, "<stdin>:2:2");
}

#[test]
fn check_runs_nothing() {
    Folder::new().tool("check cat.sprd").given("unread").prints("");
}

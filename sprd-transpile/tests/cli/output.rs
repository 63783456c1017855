//! Where `-o` puts a result, and what it refuses to touch.

use std::fs;

use crate::folder::{CAT, Folder, Run};

#[test]
fn a_file_gets_what_standard_output_would() {
    let folder = Folder::new();
    folder.write("out.rs", "old");
    folder.run("cat.sprd -o out.rs").prints("");
    folder.run("cat.sprd").prints(&folder.read("out.rs"));
    folder.run("cat.sprd -o -").prints(&folder.read("out.rs"));
    folder.holds(&["cat.sprd", "out.rs"]);
}

#[test]
fn a_failure_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("out", "old");
    for command in ["", "build"] {
        folder.tool(&format!("{command} - -o out")).given("oops").fails(1, "<stdin>:1:1");
    }
    assert_eq!(folder.read("out"), "old");
    folder.holds(&["cat.sprd", "out"]);
}

#[test]
fn places_that_cannot_be_written_say_why() {
    let folder = Folder::new();
    fs::create_dir(folder.path("sub")).unwrap();
    fs::hard_link(folder.path("cat.sprd"), folder.path("twin")).unwrap();
    for command in ["", "build"] {
        for (path, why) in [
            ("cat.sprd", "it is the source"),
            ("sub/../cat.sprd", "it is the source"),
            ("twin", "it is the source"),
            ("sub", "it is a folder"),
            ("none/out", "the folder none does not exist"),
            ("none/", "the folder none/ does not exist"),
        ] {
            folder.run(&format!("{command} cat.sprd -o {path}")).fails(1, why);
        }
    }
    let redirected = fs::File::open(folder.path("cat.sprd")).unwrap();
    folder.tool("- -o cat.sprd").stdin(redirected).outcome().fails(1, "it is the source");
    let appended = fs::File::options().append(true).open(folder.path("cat.sprd")).unwrap();
    folder.tool("cat.sprd").stdout(appended).outcome().fails(1, "it is the source");
    assert_eq!(folder.read("cat.sprd"), CAT);
    folder.holds(&["cat.sprd", "sub", "twin"]);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    symlink("cat.sprd", folder.path("source")).unwrap();
    folder.run("cat.sprd -o source").fails(1, "it is the source");

    symlink("out.rs", folder.path("link")).unwrap();
    folder.run("cat.sprd -o link").prints("");
    let set_mode =
        |mode| fs::set_permissions(folder.path("out.rs"), PermissionsExt::from_mode(mode));
    set_mode(0o640).unwrap();
    folder.run("cat.sprd -o link").prints("");
    assert!(folder.path("link").is_symlink() && folder.read("out.rs").contains("fn main"));
    assert_eq!(folder.path("out.rs").metadata().unwrap().permissions().mode() & 0o777, 0o640);

    set_mode(0o440).unwrap();
    folder.run("cat.sprd -o link").fails(1, "it is read-only");
}

#[cfg(unix)]
#[test]
fn a_pipe_is_written_in_place() {
    let folder = Folder::new();
    folder.command("mkfifo").arg("pipe").outcome().prints("");
    let tool = folder.tool("cat.sprd -o pipe").spawn().unwrap();
    folder.run("cat.sprd").prints(&folder.read("pipe"));
    assert!(tool.wait_with_output().unwrap().status.success() && !folder.path("pipe").is_file());
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_quiet_and_a_full_device_is_not() {
    use crate::folder::{closed_pipe, full_device};

    let folder = Folder::new();
    for arguments in ["cat.sprd", "completions bash", "--help"] {
        folder.tool(arguments).stdout(closed_pipe()).outcome().prints("");
        folder.tool(arguments).stdout(full_device()).outcome().fails(1, "cannot write the output");
    }
}

//! Replacing a file. A deferred signal stays with its process, so these steps are one test.

use std::fs;

use sprd_terminal::destination::{Content, Destination};
use sprd_terminal::failure::Failure;

#[test]
fn a_failure_or_a_signal_leaves_the_old_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let destination = Destination::choose(&path).unwrap();
    let assert_untouched = || {
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    };
    destination.write(b"old", Content::Data).unwrap();

    let failed = destination.write_with(Content::Data, |writer| {
        writer.write_all(b"half").unwrap();
        Err(Failure::Reported)
    });
    assert!(matches!(failed, Err(Failure::Reported)));
    assert_untouched();

    let interrupted = destination.write_with(Content::Data, |writer| {
        writer.write_all(b"half").unwrap();
        signal_hook::low_level::raise(signal_hook::consts::SIGTERM).unwrap();
        assert!(writer.write_all(b"more").is_err());
        Ok(())
    });
    assert!(matches!(interrupted, Err(Failure::Interrupted(_))));
    assert_untouched();
}

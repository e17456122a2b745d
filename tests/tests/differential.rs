//! A short run of the differential fuzzer. It leaves Node out, so that the tests need none.

use std::process::Command;

#[test]
fn generated_programs_agree() {
    let output = Command::new(env!("CARGO_BIN_EXE_differential")).arg("60").output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert_eq!(report, "0 of 60 programs differ\n", "{}", String::from_utf8_lossy(&output.stderr));
}

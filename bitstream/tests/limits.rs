//! A payload over the limit is refused, and one just within it is read.

use super::*;
use crate::bitstream::MAX_PAYLOAD;

const TOO_LARGE: &str = "too large: the limit is 1 GiB";

#[test]
fn the_limit_is_exact_in_every_form() {
    let payload = payload(100);
    let size = payload.len() as u64;
    for file in every_form(&payload) {
        // With little room, a payload is first counted and then read again.
        for unproven in [0, 100, size - 1, size] {
            let read = |payload| {
                read::by_content(&mut Source::from_bytes(&file), Limits { payload, unproven })
            };
            assert_eq!(read(size).unwrap().payload(), payload);
            assert_refused(read(size - 1), "too large");
        }
    }
}

#[test]
fn a_file_over_1_gib_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_PAYLOAD as u64 + 1).unwrap();
    assert_refused(Bitstream::read(file.path()), TOO_LARGE);
    assert_refused(Bitstream::read_raw(file.path()), TOO_LARGE);
}

#[test]
fn gzip_that_expands_past_1_gib_is_refused() {
    // The damage at the end shows if the reader goes on past the limit.
    let file = [gzip(&vec![0; 1 << 20]).repeat(1025), b"damage".to_vec()].concat();
    assert_refused(parse(&file), TOO_LARGE);
}

#[test]
fn a_claim_of_over_1_gib_is_refused_on_sight() {
    let payload = payload(3);
    for file in [
        [bit_header("top", MAX_PAYLOAD as u32 + 1), payload.clone()].concat(),
        rbt(&payload).replace("512", "8589934600").into(),
        (record(0, 0, &[1]) + &record(4, 0, &[0x40, 0]) + &record(0, 0, &[2])).into(),
    ] {
        assert_refused(parse(&file), TOO_LARGE);
        assert_refused(parse(&gzip(&file)), TOO_LARGE);
    }
}

#[test]
fn an_endless_line_is_refused() {
    let file = rbt(&payload(1)) + &"0".repeat(1 << 20);
    assert_refused(parse(file.as_bytes()), "over 65536 bytes long");
}

#[cfg(target_os = "linux")]
#[test]
fn a_pipe_is_read_up_to_the_limit_and_a_device_is_refused() {
    use std::os::fd::AsRawFd;
    let through_pipe = |limit| {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(&[7; 100]).unwrap();
        drop(writer);
        crate::bitstream::read_limited(format!("/dev/fd/{}", reader.as_raw_fd()).as_ref(), limit)
    };
    assert_eq!(through_pipe(100).unwrap(), [7; 100]);
    assert!(through_pipe(99).unwrap_err().to_string().contains("too large"));
    assert_refused(Bitstream::read("/dev/zero".as_ref()), "device");
}

//! A damaged file is an error that names the cause.

use proptest::prelude::*;
use proptest::sample::Index;

use super::*;

#[track_caller]
fn refused(file: impl AsRef<[u8]>, cause: &str) {
    assert_refused(parse(file.as_ref()), cause);
    assert_refused(parse(&gzip(file.as_ref())), cause);
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let payload = payload(8);
    // Each starts at the shortest piece that can be told from plain bytes.
    let (rbt, mcs) = (rbt(&payload), mcs(&payload));
    let first_word = rbt.find("1111").unwrap();
    for (file, shortest) in [
        (&bit(&payload)[..], 4),
        (&gzip(&payload), 4),
        (rbt.trim_end().as_bytes(), first_word),
        (mcs.trim_end().as_bytes(), 9),
    ] {
        for length in shortest..file.len() {
            refused(&file[..length], "cut short");
        }
    }
    for length in 22..first_word {
        assert!(parse(&rbt.as_bytes()[..length]).is_err());
    }
}

#[test]
fn an_empty_file_is_refused() {
    refused("", "empty");
    refused(bit(&[]), "empty");
    refused(rbt(&[]), "empty");
    refused(END_RECORD, "empty");
}

#[test]
fn a_git_lfs_pointer_is_refused() {
    let pointer =
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{:064}\nsize 9\n", 0);
    refused(&pointer, "git lfs pull");
    refused(format!("\u{FEFF}{}", pointer.replace('\n', "\r\n")), "git lfs pull");
}

#[test]
fn a_damaged_bit_file_is_refused() {
    let mut file = bit(&payload(4));
    refused(file.repeat(2), "other data follows");
    file[13] = b'z';
    refused(file, "unexpected field tag 0x7A");
}

#[test]
fn a_damaged_hex_file_is_refused_with_its_line() {
    let good = mcs(&payload(8));
    for ending in ["\n", "\r\n", "\r"] {
        let file = good.replace('\n', ending);
        refused(file.replacen("0000FA", "0000FB", 1), "line 1: bad Intel HEX checksum");
        refused(file.replacen("AA99", "AA98", 1), "line 5: bad Intel HEX checksum");
    }
    refused(good.replacen("AA99", "AA9G", 1), "line 5: the Intel HEX record holds a character");
    refused(good.replacen("AA99", "AAé", 1), "line 5: the Intel HEX record holds a character");
    refused(&good[1..], "line 1: an Intel HEX record must start with `:`");
    refused(good.repeat(2), "more follows the Intel HEX end record");
    refused(record(9, 0, &[]), "record type 09");
    refused(record(0, 0, &[1, 2]) + &record(0, 1, &[3]) + END_RECORD, "0x1 a second value");
}

#[test]
fn a_damaged_rbt_file_is_refused_with_its_line() {
    let (payload, sync) = (payload(8), "10101010100110010101010101100110\n");
    let good = rbt(&payload);
    refused(good.replacen("1111", "11x1", 1), "line 8: 'x' is not a bit");
    refused(good.replace(sync, &sync[1..]), "line 20: 31 bits");
    refused(good.replace(sync, ""), "cut short");
    refused(good.clone() + sync, "gives 672 bits, but 704 follow");
    refused(good.replace("672", "many"), "line 7: `Bits:`");
    refused(bit_lines(&payload) + &sync[8..], "line 22: 24 bits");
}

#[test]
fn damaged_gzip_is_refused() {
    for mut file in every_form(&payload(4000)).split_off(4) {
        refused([&file[..], b"more"].concat(), "other data follows the gzip data");
        assert_refused(parse(&gzip(&gzip(&file))), "more than twice");
        let checksum = file.len() - 8;
        file[checksum] ^= 1;
        refused(file, "the gzip data is damaged");
    }
}

#[test]
fn an_error_names_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("top.bit");
    for read in [Bitstream::read, Bitstream::read_raw] {
        assert_refused(read(folder.path()), "directory");
        assert_refused(read(&folder.path().join("absent.bit")), "absent.bit");
        std::fs::write(&path, "").unwrap();
        assert_refused(read(&path), "top.bit: the file is empty");
    }
}

proptest! {
    #[test]
    fn no_edit_makes_a_reader_panic(
        edits in prop::collection::vec(
            (any::<Index>(), 0..4usize, prop::collection::vec(any::<u8>(), 0..4)),
            1..6,
        ),
    ) {
        for mut file in every_form(&payload(8)) {
            for (at, removed, inserted) in &edits {
                let at = at.index(file.len());
                file.splice(at..file.len().min(at + removed), inserted.iter().copied());
            }
            match parse(&file) {
                Ok(read) => prop_assert_eq!(read.info().payload_bytes, read.payload().len() as u64),
                Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Input),
            }
        }
    }

    #[test]
    fn any_hex_records_give_the_image_that_they_describe(
        records in prop::collection::vec((0..40u16, prop::collection::vec(0..2u8, 1..5)), 1..8),
    ) {
        let (mut image, mut conflict) = ([0xFF; 44], false);
        for (offset, data) in &records {
            for (cell, &byte) in image[usize::from(*offset)..].iter_mut().zip(data) {
                conflict |= *cell != 0xFF && *cell != byte;
                *cell = byte;
            }
        }
        let start = image.iter().position(|&byte| byte != 0xFF).unwrap();
        let end = image.iter().rposition(|&byte| byte != 0xFF).unwrap();
        let file: String = records.iter().map(|(offset, data)| record(0, *offset, data)).collect();
        let read = parse((file + END_RECORD).as_bytes()).ok().map(Bitstream::into_payload);
        prop_assert_eq!(read.as_deref(), (!conflict).then_some(&image[start..=end]));
    }
}

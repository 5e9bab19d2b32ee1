use std::path::PathBuf;

use proptest::prelude::*;

use super::sample::{Packets, partial};
use super::{Module, Offset, Region};
use crate::bitstream::Bitstream;
use crate::bitstream::device::Device;
use crate::bitstream::packets::{Event, Events, SYNC, Summary, command, crc, register};

fn region(columns: (u32, u32), rows: (u32, u32)) -> Region {
    Region { first_column: columns.0, last_column: columns.1, first_row: rows.0, last_row: rows.1 }
}

fn zynq(columns: (u32, u32), rows: (u32, u32)) -> Vec<u8> {
    partial(&Device::named("xc7z020").unwrap(), region(columns, rows), 1, true)
}

fn moved(payload: &[u8], columns: i64, rows: i64) -> Result<Vec<u8>, String> {
    let module = Module::new(payload.to_vec(), None);
    module.and_then(|it| it.moved(Offset { columns, rows })).map_err(|error| error.to_string())
}

#[test]
fn the_crc_of_shutdown_is_the_one_in_vendor_files() {
    assert_eq!(crc::advance(0, register::CMD, command::SHUTDOWN), 0x5DA9_8E32);
}

#[test]
fn a_moved_module_equals_one_made_for_the_target_and_moves_back() {
    for (part, source, places) in [
        ("xc7z020", region((20, 23), (0, 1)), 2),
        ("xc7z020", region((4, 9), (0, 0)), 1),
        ("xc7z020", region((66, 73), (1, 1)), 3),
        ("xc7z020", region((56, 58), (2, 2)), 7),
        ("xc7a100t", region((37, 39), (0, 1)), 3),
        ("xc7a35t", region((2, 3), (2, 2)), 17),
    ] {
        let device = Device::named(part).unwrap();
        let original = partial(&device, source, 1, true);
        let module = Module::new(original.clone(), None).unwrap();
        assert_eq!(module.region, source);
        assert!(module.offsets().len() >= places, "{source}: {:?}", module.offsets());
        for offset in module.offsets() {
            let there = module.moved(offset).unwrap();
            assert!(there == partial(&device, module.target(offset).unwrap(), 1, true));
            assert!(moved(&there, -offset.columns, -offset.rows).unwrap() == original);
        }
    }
}

#[test]
fn each_refusal_gives_its_reason() {
    let good = zynq((10, 19), (0, 0));
    let mut damaged = good.clone();
    damaged[100_000] ^= 1;
    let with = |idcode, register, words: &[u32]| {
        let mut packets = Packets::default();
        packets.open(idcode).write(register::FAR, &[0]).write(register, words).close().bytes()
    };
    for (payload, columns, rows, reason) in [
        (good.clone(), 42, 0, "other column kinds"),
        (good.clone(), -11, 0, "off the device"),
        (good.clone(), 0, 3, "off the device"),
        (good.clone(), i64::MAX, i64::MIN, "off the device"),
        (good.clone(), 50, 0, "onto column 67, the last column of row 0 in block 1"),
        (zynq((60, 69), (0, 0)), -50, 0, "off column 67"),
        (zynq((0, 0), (0, 0)), 73, 0, "onto column 73, the last column of row 0 in block 0"),
        (damaged, 0, 0, "the CRC at payload byte"),
        (good[..good.len() - 8].to_vec(), 0, 0, "cut short"),
        (with(0x0372_7093, register::FDRI, &vec![0; 1_010_808]), 0, 0, "a full bitstream"),
        (with(0x0372_7093, register::CBC, &[0; 4]), 0, 0, "encrypted"),
        (with(0x0372_7093, register::MFWR, &[0; 4]), 0, 0, "vendor-compressed"),
        (with(0x0365_1093, register::FDRI, &[0; 202]), 0, 0, "unknown device"),
        (with(0x04A5_A093, register::FDRI, &[0; 186]), 0, 0, "UltraScale+"),
        (vec![0; 64], 0, 0, "no sync word"),
    ] {
        let error = moved(&payload, columns, rows).map(drop).expect_err(reason);
        assert!(error.contains(reason), "expected `{reason}` in `{error}`");
    }
}

fn packet_like() -> impl Strategy<Value = u32> {
    prop_oneof![
        8 => (0..14u32, 0..3u32).prop_map(|(register, count)| 0x3000_0000 | register << 13 | count),
        2 => Just(0x0372_7093),
        1 => Just(SYNC),
        2 => 0..16u32,
        1 => (0..1u32 << 27).prop_map(|count| 0x5000_0000 | count),
        1 => any::<u32>(),
    ]
}

proptest! {
    #[test]
    fn no_words_make_the_parser_panic(words in prop::collection::vec(packet_like(), 0..60), cut in 0..4usize) {
        let words = [SYNC, 0x3001_8001, 0x0372_7093].into_iter().chain(words);
        let mut payload: Vec<u8> = words.flat_map(u32::to_be_bytes).collect();
        payload.truncate(payload.len() - cut);
        prop_assert!(Events::new(&payload).count() <= payload.len() / 4 + 1);
        Summary::of(&payload).report();
        prop_assert!(moved(&payload, 1, 0).is_err());
    }

    #[test]
    fn a_burst_at_any_address_is_moved_whole_or_refused(
        far in (0..3u32, 0..2u32, 0..3u32, 0..76u32, 0..44u32), frames in 0..80usize,
    ) {
        let far = far.0 << 23 | far.1 << 22 | far.2 << 17 | far.3 << 7 | far.4;
        let payload = Packets::default().open(0x0372_7093).burst(far, &vec![7; frames * 101]).close().bytes();
        Summary::of(&payload).report();
        if let Ok(there) = moved(&payload, 0, 1) {
            prop_assert!(there != payload && moved(&there, 0, -1) == Ok(payload));
        }
    }
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn the_vendor_oracles_hold() {
    let folder = PathBuf::from(std::env::var_os("RECOGEN_CORPUS").unwrap()).join("bitstreams");
    let read = |name| {
        Bitstream::read(&folder.join(format!("xc7z020-partial-{name}.bit"))).unwrap().into_payload()
    };
    let values = |payload: &[u8], register| -> Vec<u32> {
        let value = |event| match event {
            Event::Write(write) if write.register == register => Some(write.value),
            _ => None,
        };
        Events::new(payload).filter_map(value).collect()
    };
    let (ours, theirs) = (moved(&read("uart-pr1"), 2, 0).unwrap(), read("uart-pr2"));
    assert_eq!(values(&ours, register::IDCODE), [0x0372_7093]);
    assert_eq!(values(&ours, register::FAR), values(&theirs, register::FAR));
    assert_eq!(values(&ours, register::CRC)[..2], values(&theirs, register::CRC)[..2]);
    assert!(values(&ours, register::FDRI)[..23_028] == values(&theirs, register::FDRI)[..23_028]);
    assert!(moved(&ours, -2, 0).unwrap() == read("uart-pr1"));
    assert!(moved(&read("sobel-m1"), -42, 0).unwrap_err().contains("other column kinds"));
}

//! Every form of one design gives the same payload.

use proptest::prelude::*;

use super::*;
use crate::bitstream::{BitstreamFormat as Format, ByteOrder};

fn reorder(payload: &[u8], word_bytes: usize, reverse_bits: bool) -> Vec<u8> {
    let bytes = payload.chunks(word_bytes).flat_map(|word| word.iter().rev());
    bytes.map(|&byte| if reverse_bits { byte.reverse_bits() } else { byte }).collect()
}

#[test]
fn the_format_comes_from_the_content_not_the_name() {
    let (folder, payload) = (tempfile::tempdir().unwrap(), payload(20_000));
    let formats = [Format::Bit, Format::Bin, Format::Rbt, Format::Mcs];
    for (index, file) in every_form(&payload).iter().enumerate() {
        for name in ["a.bit", "a.bin", "a.rbt", "a.mcs", "a.gz", "größe 1"] {
            let path = folder.path().join(name);
            std::fs::write(&path, file).unwrap();
            let read = Bitstream::read(&path).unwrap();
            assert!(read.payload() == payload, "form {index} as {name}");
            assert_eq!((read.info().format, read.info().gzip), (formats[index % 4], index >= 4));
            assert!(Bitstream::read_raw(&path).unwrap().payload() == file);
        }
    }
}

#[test]
fn a_bit_header_may_have_any_length() {
    let payload = payload(4);
    for length in (0..300).chain([8191, 8192, 65_534]) {
        let name = "n".repeat(length);
        let read = parse(&[bit_header(&name, payload.len() as u32), payload.clone()].concat());
        let read = read.unwrap();
        assert_eq!(read.payload(), payload);
        assert_eq!(read.info().design.as_deref().unwrap_or_default(), name);
    }
}

#[test]
fn every_order_gives_the_same_payload_and_is_reported() {
    let payload = payload(9);
    for (word_bytes, reverse_bits, order, sync) in [
        (1, false, ByteOrder::Standard, "AA995566"),
        (1, true, ByteOrder::BitsReversed, "5599AA66"),
        (4, false, ByteOrder::BytesReversed, "665599AA"),
        (4, true, ByteOrder::BytesAndBitsReversed, "66AA9955"),
        (2, false, ByteOrder::PairsSwapped, "99AA6655"),
        (2, true, ByteOrder::PairsSwappedAndBitsReversed, "995566AA"),
    ] {
        for file in every_form(&reorder(&payload, word_bytes, reverse_bits)) {
            let read = parse(&file).unwrap();
            assert_eq!(read.payload(), payload, "{order:?}");
            assert_eq!(read.info().byte_order, Some(order));
            assert_eq!(read.info().sync_offset, Some(SYNC_OFFSET as u64));
            let stored = reorder(&payload, word_bytes, reverse_bits);
            let stored: String =
                stored[SYNC_OFFSET..][..4].iter().map(|b| format!("{b:02X}")).collect();
            assert_eq!(stored, sync);
        }
    }
}

#[test]
fn a_spartan_3a_is_recognised_by_its_short_sync_word() {
    let payload = [&[0xFF; 32][..], &[0xAA, 0x99, 0x30, 0xA1, 0x00, 0x07, 0x20, 0x00]].concat();
    for (word_bytes, reverse_bits) in [(1, false), (1, true), (2, false), (4, true)] {
        for file in every_form(&reorder(&payload, word_bytes, reverse_bits)) {
            let read = parse(&file).unwrap();
            assert_eq!((read.payload(), read.info().sync_offset), (&payload[..], Some(32)));
        }
    }
}

#[test]
fn text_reads_the_same_however_it_was_saved() {
    let payload = payload(40);
    for text in [rbt(&payload), bit_lines(&payload), mcs(&payload)] {
        let edits = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', "\r\r\n"),
            text.replace('\n', " \t\n  "),
            format!("\n\n{}", text.replace('\n', "\n\n")),
            text.replace(' ', "\u{A0}"),
            text.replace("Xilinx ASCII Bitstream", "Blinker for the Arty"),
            text.replace("Xilinx ASCII Bitstream", "\x1B[32mXilinx ASCII Bitstream\x1B[0m"),
            text.to_lowercase(),
            text.to_uppercase(),
            text.trim_end().to_owned(),
            format!("{text}\x1A"),
            format!("// Release 1.2\n# For the Arty board\n{text}; end\n"),
        ];
        for edit in edits.iter().flat_map(|edit| [edit.clone(), format!("\u{FEFF}{edit}")]) {
            let utf16 = |bytes: fn(u16) -> [u8; 2]| edit.encode_utf16().flat_map(bytes).collect();
            for file in
                [edit.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
            {
                assert_eq!(parse(&file).unwrap().payload(), payload, "{edit:?}");
                assert_eq!(parse(&gzip(&file)).unwrap().payload(), payload, "{edit:?}");
            }
        }
    }
}

#[test]
fn header_fields_are_shown_as_text() {
    let shown =
        |file: &[u8]| crate::Report::default().with_all(parse(file).unwrap().info()).to_string();
    assert_eq!(
        shown(&gzip(&bit(&payload(3)))),
        "format:        bit\n\
         gzip:          yes\n\
         part:          7a35tcsg324\n\
         design:        top\n\
         date:          2024/01/31 12:00:00\n\
         byte order:    standard\n\
         payload bytes: 64\n\
         sync offset:   48"
    );
    let info = parse(rbt(&payload(3)).as_bytes()).unwrap().info().clone();
    assert_eq!((info.part.as_deref(), info.design.as_deref()), (Some("7a35tcsg324"), Some("top")));

    let shown = shown(&[bit_header("a\nb\x1B[2J", 1), vec![7]].concat());
    assert!(shown.contains("a\u{FFFD}b\u{FFFD}[2J"), "{shown}");
}

#[test]
fn gzip_members_layers_and_padding_are_removed() {
    let payload = payload(50);
    let file = bit(&payload);
    for wrapped in [
        [gzip(&file[..7]), gzip(&[]), gzip(&file[7..])].concat(),
        [gzip(&file), vec![0; 512]].concat(),
        gzip(&gzip(&file)),
        [file.clone(), vec![0xFF; 512]].concat(),
    ] {
        assert_eq!(parse(&wrapped).unwrap().payload(), payload);
    }
}

#[test]
fn hex_records_land_at_their_addresses() {
    let file = [
        record(4, 0, &[0, 1]),
        record(0, 6, &[5, 6]),
        record(0, 2, &[1, 2]),
        record(0, 3, &[2, 3]),
        record(5, 0, &[0, 0, 1, 0]),
        record(2, 0, &[0x10, 0x00]),
        record(0, 8, &[7]),
        END_RECORD.into(),
    ];
    assert_eq!(parse(file.concat().as_bytes()).unwrap().payload(), [1, 2, 3, 0xFF, 5, 6, 7]);
}

#[test]
fn other_files_are_plain_bytes() {
    let embedded = [b"\x7FELF".to_vec(), reorder(&payload(4), 4, false)].concat();
    let zynq_boot = [[0xFE, 0xFF, 0xFF, 0xEA].repeat(8), vec![0x66, 0x55, 0x99, 0xAA]].concat();
    let files: [&[u8]; 8] = [
        b"\xFF\x00\x00\xFF\x7E\xAA\x99\x7E\x51\x00",
        b"\xFF\x00Part: LFE5U-25F\x00\xFF\xFF\xFF\xBD\xB3",
        b"01010101\n11110000\n",
        b"\x1F\x8B",
        &[0],
        &[0xFF; 10_000],
        &embedded,
        &zynq_boot,
    ];
    for file in files {
        for read in [parse(file).unwrap(), parse(&gzip(file)).unwrap()] {
            assert!(read.payload() == file);
            assert_eq!((read.info().format, read.info().byte_order), (Format::Raw, None));
        }
    }
}

proptest! {
    #[test]
    fn any_design_survives_every_form(
        body in prop::collection::vec(any::<u8>(), 0..200),
        word_bytes in prop::sample::select(&[1, 2, 4][..]),
        reverse_bits: bool,
    ) {
        let payload = [payload(0), body].concat();
        for file in every_form(&reorder(&payload, word_bytes, reverse_bits)) {
            prop_assert_eq!(&parse(&file).unwrap().into_payload(), &payload);
        }
    }
}

use std::path::{Path, PathBuf};

use super::{CONTENT_FRAMES, Device, file};

const TABLE: &str = "y\thalf\trow\tcolumn\tkind\tframes\tcontent_column\n\
    0\tbottom\t0\t0\tCLBLL_L\t36\t-\n0\tbottom\t0\t1\tBRAM_R\t28\t0\n1\ttop\t0\t0\tCONFIG\t30\t-\n";
const LAYOUT: &str = "format_version = 1\nname = 'tiny'\nbottom_rows = 1\n\
    rows = ['CLBLL_L BRAM_R', 'CONFIG:30']";

#[test]
fn the_frames_add_up_to_the_length_of_a_full_bitstream() {
    for (part, words) in [("xc7z020clg400-1", 1_010_808), ("7A35T", 547_420)] {
        let device = Device::find(Path::new(part)).unwrap();
        let columns = device.rows.iter().flatten();
        let frames: u32 = columns.map(|c| c.frames + c.content.map_or(0, |_| CONTENT_FRAMES)).sum();
        assert_eq!((frames + 4 * device.height()) * 101, words);
    }
}

#[test]
fn a_table_as_a_spreadsheet_saves_it_is_the_same_device() {
    let expected = file::parse(LAYOUT, "").unwrap();
    for table in [TABLE.into(), TABLE.replace('\t', ",").replace('\n', "\r\n\r\n")] {
        assert_eq!(file::parse(&table, "tiny").unwrap(), expected);
    }
}

#[test]
fn a_bad_file_is_refused_with_the_place() {
    for (text, cause) in [
        (TABLE.replace("BRAM_R", "URAM"), "line 3: \"uram\" is no kind"),
        (TABLE.replace("0\t1\tBRAM", "0\t2\tBRAM"), "line 3: the row or the column before"),
        (TABLE.replace("top\t0", "top\t1"), "line 4: `half` and `row`"),
        (TABLE.replace("28\t0", "28\t-"), "line 3: `content_column`"),
        (LAYOUT.replace(":30", ":0"), "row 1: a column has 1 to 127 frames"),
        (LAYOUT.replace("rows = 1", "rows = 3"), "2 with 3 in the bottom half"),
        (LAYOUT.replace("version = 1", "version = 2"), "reads only 1"),
        (String::new(), "not a device file"),
    ] {
        let error = file::parse(&text, "").unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn the_built_in_parts_agree_with_the_tables_beside_the_corpus() {
    let folder = PathBuf::from(std::env::var_os("RECOGEN_CORPUS").unwrap()).join("../devices");
    for part in Device::built_in_names().split(", ") {
        let table = Device::find(&folder.join(format!("{part}-columns.tsv"))).unwrap();
        assert_eq!(table, Device { idcode: None, ..Device::named(part).unwrap() });
    }
}

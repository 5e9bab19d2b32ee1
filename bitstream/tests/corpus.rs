//! Files from the vendors' own tools.

use std::collections::HashMap;
use std::path::PathBuf;

use sha2::{Digest, Sha256};

use super::Bitstream;

#[test]
#[ignore = "needs RECOGEN_CORPUS"]
fn every_corpus_file_gives_the_payload_in_the_manifest() {
    let folder = PathBuf::from(std::env::var_os("RECOGEN_CORPUS").unwrap()).join("bitstreams");
    let manifest = std::fs::read_to_string(folder.join("MANIFEST.tsv")).unwrap();
    let lines: Vec<&str> = manifest.lines().collect();
    assert!(lines.len() > 1, "the manifest lists no files");
    for line in &lines[1..] {
        let row: HashMap<_, _> = lines[0].split('\t').zip(line.split('\t')).collect();
        let name = row["file"];
        let read = Bitstream::read(&folder.join(name)).unwrap();
        let digest: String =
            Sha256::digest(read.payload()).iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(read.info().payload_bytes.to_string(), row["payload_bytes"], "{name}");
        assert_eq!(digest, row["payload_sha256"], "{name}");
        assert_eq!(read.info().byte_order.is_some(), name.starts_with("xc"), "{name}");
        assert_eq!(read.info().part.is_some(), name.contains(".bit") || name.contains(".rbt"));
    }
}

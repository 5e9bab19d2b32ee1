use super::*;
impl Bench for crate::generators::checkpoint::Checkpoint {
    fn run(&self, _: &mut Dut, _: &mut Rng, _: Option<&[u8]>) -> Result<Report> {
        unimplemented!()
    }
}

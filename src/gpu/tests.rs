use super::*;

impl Gpu {
    /// The default device under validation. Without a driver the test fails.
    pub(crate) fn for_tests(masked: &[Feature]) -> Self {
        let options = GpuOptions {
            validate: true,
            masked: masked.to_vec(),
            cache: false,
            ..GpuOptions::default()
        };
        Self::new(&options).unwrap()
    }
}

/// Shows that a clean run means something: synchronisation is really being checked.
#[test]
fn a_missing_barrier_fails_validation() {
    let gpu = Gpu::for_tests(&[]);
    let buffer = Buffer::for_read_back(&gpu, "raced", 64).unwrap();
    let raced = Recorder::new(&gpu).unwrap().submit(|commands| {
        commands.zero_buffer(&buffer, 64);
        commands.zero_buffer(&buffer, 64);
        Ok(())
    });
    let message = raced.err().unwrap().to_string();
    assert!(message.contains("SYNC-HAZARD-WRITE"), "{message}");
}

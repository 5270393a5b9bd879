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

#[test]
fn pipelines_are_made_together_once_each_and_a_broken_one_still_gives_its_error() {
    let gpu = Gpu::for_tests(&[]);
    let compute = |body: &str| {
        let glsl = format!("#version 450\nvoid main() {{ {body} }}\n").into();
        let shaders = vec![Shader::Text { name: "mine.comp".into(), glsl }];
        PipelineDesc::Compute { program: Program { shaders, defines: Vec::new() } }
    };
    let descs = ["", "barrier();", "oops();", ""].map(compute);
    gpu.prepare_pipelines(descs.iter());
    assert_eq!(gpu.count_pipelines(), 2);
    let first = gpu.pipeline(&descs[0]).unwrap();
    gpu.prepare_pipelines(descs.iter());
    assert!(Arc::ptr_eq(&first, &gpu.pipeline(&descs[0]).unwrap()));
    let message = gpu.pipeline(&descs[2]).err().unwrap().to_string();
    assert!(message.starts_with("mine.comp:2: "), "{message}");
}

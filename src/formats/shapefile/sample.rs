//! Writes small shapefiles for tests.

use std::path::Path;

pub(crate) const POLYLINE: u32 = 3;
pub(crate) const POLYGON: u32 = 5;
const CELL_BYTES: usize = 24;

#[derive(Clone, Default)]
pub(crate) struct Sample {
    pub columns: Vec<&'static str>,
    pub records: Vec<Vec<u8>>,
    pub rows: Vec<Vec<u8>>,
    pub language_driver: u8,
}

impl Sample {
    pub fn new(columns: &[&'static str]) -> Self {
        Self { columns: columns.into(), ..Self::default() }
    }

    /// Type 0 is the null shape. Types from 10 up get heights or measures after their points.
    pub fn with(mut self, kind: u32, parts: &[&[[f64; 2]]], cells: &[&[u8]]) -> Self {
        let mut record = kind.to_le_bytes().to_vec();
        if kind != 0 {
            let points = parts.concat();
            let starts = (0..parts.len()).map(|part| parts[..part].concat().len());
            record.extend([0; 32]);
            let numbers = [parts.len(), points.len()].into_iter().chain(starts);
            record.extend(numbers.flat_map(|number| (number as u32).to_le_bytes()));
            record.extend(points.as_flattened().iter().flat_map(|it| it.to_le_bytes()));
            if kind >= 10 {
                record.extend(345.0_f64.to_le_bytes().repeat(2 + points.len()));
            }
        }
        self.records.push(record);
        let mut row = vec![b' '];
        for cell in cells {
            row.extend(cell.iter().chain(&[b' '; CELL_BYTES]).take(CELL_BYTES));
        }
        self.rows.push(row);
        self
    }

    /// The `.shp`, `.shx` and `.dbf`, each with its extension.
    pub fn files(&self) -> [(&'static str, Vec<u8>); 3] {
        let words = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
        let mut header = 9994_u32.to_be_bytes().to_vec();
        header.resize(100, 0);
        let (mut shp, mut shx) = (header.clone(), header);
        for (record, number) in self.records.iter().zip(1_u32..) {
            shx.extend([words(shp.len()), words(record.len())].concat());
            shp.extend([&number.to_be_bytes()[..], &words(record.len()), record].concat());
        }
        for file in [&mut shp, &mut shx] {
            let length = words(file.len());
            file[24..28].copy_from_slice(&length);
        }
        [("shp", shp), ("shx", shx), ("dbf", self.dbf())]
    }

    /// Writes the files beside `shp`.
    pub fn write(&self, shp: &Path) {
        for (extension, bytes) in self.files() {
            std::fs::write(shp.with_extension(extension), bytes).unwrap();
        }
    }

    fn dbf(&self) -> Vec<u8> {
        let mut dbf = vec![3, 0, 0, 0];
        dbf.extend((self.rows.len() as u32).to_le_bytes());
        dbf.extend((33 + 32 * self.columns.len() as u16).to_le_bytes());
        dbf.extend((1 + (CELL_BYTES * self.columns.len()) as u16).to_le_bytes());
        dbf.resize(32, 0);
        dbf[29] = self.language_driver;
        for name in &self.columns {
            let mut descriptor = [0; 32];
            descriptor[..name.len()].copy_from_slice(name.as_bytes());
            descriptor[11] = if matches!(*name, "layer" | "bridge") { b'N' } else { b'C' };
            descriptor[16] = CELL_BYTES as u8;
            dbf.extend(descriptor);
        }
        [dbf, vec![0x0d], self.rows.concat()].concat()
    }
}

//! The messages of the PBF format, with only the fields that are read.
//!
//! Objects stay as bytes in their group and are decoded one by one, which bounds the memory that
//! a block can claim.

use prost::Message;
use prost::bytes::Bytes;

#[derive(Message)]
pub struct BlobHeader {
    #[prost(string, tag = "1")]
    pub kind: String,
    #[prost(int32, tag = "3")]
    pub data_size: i32,
}

#[derive(Message)]
pub struct Blob {
    #[prost(bytes = "bytes", optional, tag = "1")]
    pub raw: Option<Bytes>,
    #[prost(int32, optional, tag = "2")]
    pub raw_size: Option<i32>,
    #[prost(bytes = "bytes", optional, tag = "3")]
    pub zlib: Option<Bytes>,
    #[prost(bytes = "bytes", optional, tag = "4")]
    pub lzma: Option<Bytes>,
    #[prost(bytes = "bytes", optional, tag = "6")]
    pub lz4: Option<Bytes>,
    #[prost(bytes = "bytes", optional, tag = "7")]
    pub zstd: Option<Bytes>,
}

#[derive(Message)]
pub struct HeaderBlock {
    #[prost(message, optional, tag = "1")]
    pub bounds: Option<HeaderBounds>,
    #[prost(string, repeated, tag = "4")]
    pub required_features: Vec<String>,
}

/// In nanodegrees.
#[derive(Message)]
pub struct HeaderBounds {
    #[prost(sint64, tag = "1")]
    pub left: i64,
    #[prost(sint64, tag = "2")]
    pub right: i64,
    #[prost(sint64, tag = "3")]
    pub top: i64,
    #[prost(sint64, tag = "4")]
    pub bottom: i64,
}

#[derive(Message)]
pub struct PrimitiveBlock {
    #[prost(message, optional, tag = "1")]
    pub string_table: Option<StringTable>,
    #[prost(bytes = "bytes", repeated, tag = "2")]
    pub groups: Vec<Bytes>,
    /// Nanodegrees a unit; 100 if absent.
    #[prost(int32, optional, tag = "17")]
    pub granularity: Option<i32>,
    #[prost(int64, tag = "19")]
    pub lat_offset: i64,
    #[prost(int64, tag = "20")]
    pub lon_offset: i64,
}

#[derive(Message)]
pub struct StringTable {
    #[prost(bytes = "bytes", repeated, tag = "1")]
    pub strings: Vec<Bytes>,
}

#[derive(Message)]
pub struct PrimitiveGroup {
    #[prost(bytes = "bytes", repeated, tag = "1")]
    pub nodes: Vec<Bytes>,
    #[prost(message, optional, tag = "2")]
    pub dense: Option<DenseNodes>,
    #[prost(bytes = "bytes", repeated, tag = "3")]
    pub ways: Vec<Bytes>,
    #[prost(bytes = "bytes", repeated, tag = "4")]
    pub relations: Vec<Bytes>,
}

#[derive(Clone, Copy, Message)]
pub struct Info {
    #[prost(int32, tag = "1")]
    pub version: i32,
    #[prost(bool, optional, tag = "6")]
    pub visible: Option<bool>,
}

#[derive(Message)]
pub struct Node {
    #[prost(sint64, tag = "1")]
    pub id: i64,
    #[prost(uint32, repeated, tag = "2")]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    pub values: Vec<u32>,
    #[prost(message, optional, tag = "4")]
    pub info: Option<Info>,
    #[prost(sint64, optional, tag = "8")]
    pub lat: Option<i64>,
    #[prost(sint64, optional, tag = "9")]
    pub lon: Option<i64>,
}

#[derive(Message)]
pub struct DenseNodes {
    #[prost(sint64, repeated, tag = "1")]
    pub id_deltas: Vec<i64>,
    #[prost(message, optional, tag = "5")]
    pub info: Option<DenseInfo>,
    #[prost(sint64, repeated, tag = "8")]
    pub lat_deltas: Vec<i64>,
    #[prost(sint64, repeated, tag = "9")]
    pub lon_deltas: Vec<i64>,
    /// Keys and values in turn, with a 0 after each node's; empty if no node has tags.
    #[prost(uint32, repeated, tag = "10")]
    pub keys_values: Vec<u32>,
}

#[derive(Message)]
pub struct DenseInfo {
    #[prost(int32, repeated, tag = "1")]
    pub versions: Vec<i32>,
    #[prost(bool, repeated, tag = "6")]
    pub visible: Vec<bool>,
}

#[derive(Message)]
pub struct Way {
    #[prost(int64, tag = "1")]
    pub id: i64,
    #[prost(uint32, repeated, tag = "2")]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    pub values: Vec<u32>,
    #[prost(message, optional, tag = "4")]
    pub info: Option<Info>,
    #[prost(sint64, repeated, tag = "8")]
    pub node_deltas: Vec<i64>,
    #[prost(sint64, repeated, tag = "9")]
    pub lat_deltas: Vec<i64>,
    #[prost(sint64, repeated, tag = "10")]
    pub lon_deltas: Vec<i64>,
}

#[derive(Message)]
pub struct Relation {
    #[prost(int64, tag = "1")]
    pub id: i64,
    #[prost(uint32, repeated, tag = "2")]
    pub keys: Vec<u32>,
    #[prost(uint32, repeated, tag = "3")]
    pub values: Vec<u32>,
    #[prost(message, optional, tag = "4")]
    pub info: Option<Info>,
    #[prost(uint32, repeated, tag = "8")]
    pub roles: Vec<u32>,
    #[prost(sint64, repeated, tag = "9")]
    pub member_deltas: Vec<i64>,
    #[prost(int32, repeated, tag = "10")]
    pub member_kinds: Vec<i32>,
}

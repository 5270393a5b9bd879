//! The objects of one unpacked PBF block.

use std::sync::Arc;

use prost::Message;

use super::messages::{self, Info, PrimitiveBlock, PrimitiveGroup};
use super::{damaged, decode};
use crate::error::Result;
use crate::formats::osm::document::{Member, MemberKind, Node, Relation, Revision, State};
use crate::formats::osm::{Document, Position, Tags, Way};

/// What the objects of a block are written in terms of.
struct Block {
    strings: Vec<Arc<str>>,
    granularity: f64,
    lon_offset: f64,
    lat_offset: f64,
}

pub(super) fn decode_block(message: PrimitiveBlock) -> Result<Document> {
    let granularity = message.granularity.unwrap_or(100);
    if granularity <= 0 {
        return Err(damaged(format!("its granularity is {granularity}")));
    }
    let strings = message.string_table.unwrap_or_default().strings;
    let block = Block {
        strings: strings.iter().map(|bytes| String::from_utf8_lossy(bytes).into()).collect(),
        granularity: granularity.into(),
        lon_offset: message.lon_offset as f64,
        lat_offset: message.lat_offset as f64,
    };
    let mut document = Document::default();
    // Reused, to keep its lists' memory.
    let mut way = messages::Way::default();
    for group in message.groups {
        let group: PrimitiveGroup = decode(group)?;
        for node in group.nodes {
            block.add_node(&decode(node)?, &mut document)?;
        }
        if let Some(dense) = group.dense {
            block.add_dense_nodes(dense, &mut document)?;
        }
        for bytes in group.ways {
            way.clear();
            way.merge(bytes).map_err(damaged)?;
            block.add_way(&way, &mut document)?;
        }
        for relation in group.relations {
            document.relations.push(block.relation(&decode(relation)?)?);
        }
    }
    Ok(document)
}

impl Block {
    fn add_node(&self, node: &messages::Node, document: &mut Document) -> Result<()> {
        let position = node.lon.zip(node.lat).and_then(|(lon, lat)| self.position(lon, lat));
        let position = position.unwrap_or(Position::INVALID);
        let tags = self.tags(&node.keys, &node.values)?;
        document.push_node(Node { id: node.id, position, revision: revision(node.info) }, tags);
        Ok(())
    }

    fn add_dense_nodes(&self, dense: messages::DenseNodes, document: &mut Document) -> Result<()> {
        let count = dense.id_deltas.len();
        let info = dense.info.unwrap_or_default();
        if [dense.lon_deltas.len(), dense.lat_deltas.len()] != [count; 2]
            || [info.versions.len(), info.visible.len()].iter().any(|&n| n != 0 && n != count)
        {
            return Err(damaged("the lists of its dense nodes differ in length"));
        }
        document.nodes.reserve(count);
        let mut keys_values = &dense.keys_values[..];
        let positions = self.positions(&dense.lon_deltas, &dense.lat_deltas);
        for (index, (id, position)) in sums(&dense.id_deltas).zip(positions).enumerate() {
            let mut tags = Vec::new();
            loop {
                match keys_values {
                    [] => break,
                    [0, rest @ ..] => {
                        keys_values = rest;
                        break;
                    }
                    [key, value, rest @ ..] => {
                        tags.push((self.string(*key)?, self.string(*value)?));
                        keys_values = rest;
                    }
                    [_] => return Err(damaged(format!("node {id} has a key without a value"))),
                }
            }
            let revision = revision(Some(Info {
                version: info.versions.get(index).copied().unwrap_or(0),
                visible: info.visible.get(index).copied(),
            }));
            let position = position.unwrap_or(Position::INVALID);
            document.push_node(Node { id, position, revision }, tags.into_iter().collect());
        }
        Ok(())
    }

    fn add_way(&self, way: &messages::Way, document: &mut Document) -> Result<()> {
        let node_ids: Box<[i64]> = sums(&way.node_deltas).collect();
        let located = way.lon_deltas.len();
        if way.lat_deltas.len() != located || (located != 0 && located != node_ids.len()) {
            return Err(damaged(format!("way {} has unequal numbers of nodes and places", way.id)));
        }
        for (&id, position) in node_ids.iter().zip(self.positions(&way.lon_deltas, &way.lat_deltas))
        {
            // A node that the writer lacked is given a place off the globe.
            if let Some(position) = position {
                document.push_embedded_node(id, position);
            }
        }
        let tags = self.tags(&way.keys, &way.values)?;
        document.ways.push(Way { id: way.id, node_ids, tags, revision: revision(way.info) });
        Ok(())
    }

    fn relation(&self, relation: &messages::Relation) -> Result<Relation> {
        let flawed = |flaw: &str| damaged(format!("relation {} has {flaw}", relation.id));
        if [relation.roles.len(), relation.member_kinds.len()] != [relation.member_deltas.len(); 2]
        {
            return Err(flawed("unequal numbers of members, types and roles"));
        }
        let columns =
            sums(&relation.member_deltas).zip(&relation.member_kinds).zip(&relation.roles);
        let members = columns.map(|((id, kind), &role)| {
            let kind = match kind {
                0 => MemberKind::Node,
                1 => MemberKind::Way,
                2 => MemberKind::Relation,
                _ => return Err(flawed("a member of an unknown type")),
            };
            Ok(Member { kind, id, role: self.string(role)? })
        });
        Ok(Relation {
            id: relation.id,
            members: members.collect::<Result<_>>()?,
            tags: self.tags(&relation.keys, &relation.values)?,
            revision: revision(relation.info),
        })
    }

    fn position(&self, lon: i64, lat: i64) -> Option<Position> {
        // Exact, since a place on the globe needs only 38 bits.
        Position::from_nanodegrees(
            self.lon_offset + self.granularity * lon as f64,
            self.lat_offset + self.granularity * lat as f64,
        )
    }

    fn positions(&self, lons: &[i64], lats: &[i64]) -> impl Iterator<Item = Option<Position>> {
        sums(lons).zip(sums(lats)).map(|(lon, lat)| self.position(lon, lat))
    }

    fn tags(&self, keys: &[u32], values: &[u32]) -> Result<Tags> {
        if keys.len() != values.len() {
            return Err(damaged("an object has unequal numbers of keys and values"));
        }
        let mut tags = Vec::with_capacity(keys.len());
        for (&key, &value) in keys.iter().zip(values) {
            tags.push((self.string(key)?, self.string(value)?));
        }
        Ok(tags.into_iter().collect())
    }

    fn string(&self, index: u32) -> Result<Arc<str>> {
        let string = self.strings.get(index as usize).cloned();
        string.ok_or_else(|| damaged(format!("it uses string {index} of {}", self.strings.len())))
    }
}

/// Undoes delta coding.
fn sums(deltas: &[i64]) -> impl Iterator<Item = i64> {
    let mut sum = 0_i64;
    deltas.iter().map(move |&delta| {
        sum = sum.wrapping_add(delta);
        sum
    })
}

fn revision(info: Option<Info>) -> Revision {
    let Info { version, visible } = info.unwrap_or_default();
    let state = if visible == Some(false) { State::Deleted } else { State::Listed };
    Revision { version: version.try_into().unwrap_or(0), state }
}

//! The files of a run that has servers: how many hang on each switch, and the whole fabric in Graph Golf's form.

use std::path::Path;

use fewhops_core::Names;
use fewhops_core::format::{self, Format};
use fewhops_engine::Best;

use super::files::write_whole;
use super::tables::{SERVER_COLUMN, cell};

pub const SERVERS: &str = "servers.csv";
pub const HOST_SWITCH: &str = "best.host-switch";

/// Writes nothing for a graph without servers.
pub fn write(directory: &Path, best: &Best, names: Option<&Names>) -> anyhow::Result<()> {
    let Some(servers) = &best.hardware.servers else {
        return Ok(());
    };
    write_whole(&directory.join(SERVERS), |file| {
        let mut table = csv::Writer::from_writer(file);
        table.write_record(["name", SERVER_COLUMN])?;
        for (node, count) in (0..).zip(servers) {
            table.write_record([cell(names, node), count.to_string()])?;
        }
        table.flush()
    })?;
    write_whole(&directory.join(HOST_SWITCH), |file| {
        format::write_fabric(&best.graph, None, &best.hardware, Format::HostSwitch, file)
    })
}

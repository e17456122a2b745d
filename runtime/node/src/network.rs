//! The machine's network interfaces.

use std::io;
use std::net::IpAddr;

use jsmelt_builtins::support::*;
use nix::ifaddrs::{InterfaceAddress, getifaddrs};
use nix::net::if_::InterfaceFlags;
use nix::sys::socket::SockaddrStorage;

use crate::failure::OrThrow;

fn ip_of(address: Option<SockaddrStorage>) -> Option<IpAddr> {
    let address = address?;
    address.as_sockaddr_in().map(|it| it.ip().into()).or_else(|| Some(address.as_sockaddr_in6()?.ip().into()))
}

fn hardware_address(all: &[InterfaceAddress], name: &str) -> String {
    let mut named = all.iter().filter(|other| other.interface_name == name);
    let bytes = named.find_map(|other| other.address?.as_link_addr()?.addr()).unwrap_or_default();
    bytes.map(|byte| format!("{byte:02x}")).join(":")
}

/// What `os.networkInterfaces` gives.
pub fn interfaces(cx: &mut Realm) -> Result<Value> {
    let all: Vec<_> = getifaddrs().map_err(io::Error::from).or_throw(cx, "getifaddrs", &[])?.collect();
    let by_name = cx.new_object();
    for entry in
        all.iter().filter(|entry| entry.flags.contains(InterfaceFlags::IFF_UP | InterfaceFlags::IFF_RUNNING))
    {
        let (Some(address), Some(mask)) = (ip_of(entry.address), ip_of(entry.netmask)) else { continue };
        let (family, prefix) = match mask {
            IpAddr::V4(mask) => ("IPv4", mask.to_bits().leading_ones()),
            IpAddr::V6(mask) => ("IPv6", mask.to_bits().leading_ones()),
        };
        let fields = [
            ("address", text_value(cx, &address.to_string())?),
            ("netmask", text_value(cx, &mask.to_string())?),
            ("family", text_value(cx, family)?),
            ("mac", text_value(cx, &hardware_address(&all, &entry.interface_name))?),
            ("internal", entry.flags.contains(InterfaceFlags::IFF_LOOPBACK).into()),
            ("cidr", text_value(cx, &format!("{address}/{prefix}"))?),
        ];
        let record = record_of(cx, fields);
        if let Some(address) = entry.address.as_ref().and_then(SockaddrStorage::as_sockaddr_in6) {
            add_field(cx, record, "scopeid", address.scope_id().into());
        }
        let name = text_value(cx, &entry.interface_name)?.to_property_key(cx)?;
        let list = List::from_value(by_name.get(cx, name)?).unwrap_or_else(|| cx.new_list());
        list.push(cx, record.into());
        add_field(cx, by_name, name, list.into());
    }
    Ok(by_name.into())
}

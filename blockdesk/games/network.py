"""Where this server listens: on loopback, and on the room's network once the host says so."""

import errno
import ipaddress
import os
import re
import socket
from collections.abc import Callable
from urllib.parse import urlsplit

import ifaddr
from django.conf import settings
from django.http import HttpRequest

# `serve` sets this. It starts listening on the room's network, and raises OSError if it cannot.
let_phones_join: Callable[[], None] | None = None
room_url = ""

VIRTUAL_ADAPTER = re.compile(
    r"^(docker|br-|bridge|veth|virbr|vbox|vm|u?tun|tap|wg)|virtual|vpn", re.IGNORECASE
)


def listening_socket(address: str, port: int) -> socket.socket:
    # Naming the protocol is what makes asyncio switch off Nagle's delay, 40 ms on every reply.
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if os.name != "nt":  # On Windows this would let two servers share a port.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((address, port))
        listener.listen(2048)
    except OSError:
        listener.close()
        raise
    return listener


def room_addresses() -> list[str]:
    """This machine's addresses on its networks, the likeliest first."""
    ranked = sorted(
        (_rank(adapter.nice_name, own.ip), own.ip)
        for adapter in ifaddr.get_adapters()
        for own in adapter.ips
        if isinstance(own.ip, str) and not is_loopback(own.ip)  # An IPv6 address is a tuple.
    )
    return [address for _, address in ranked]


def _rank(adapter: str, address: str) -> tuple[bool, ...]:
    parsed = ipaddress.ip_address(address)
    virtual = VIRTUAL_ADAPTER.search(adapter) is not None
    return parsed.is_link_local, virtual, not parsed.is_private, not address.startswith("192.168.")


def admit(addresses: list[str], port: int) -> None:
    """Lets requests name this machine by its addresses on the room's network."""
    global room_url
    if not addresses:
        raise OSError(errno.ENETDOWN, "this computer is not on a network")
    name = socket.gethostname().lower()
    # In place, because the socket's origin check holds this same list.
    settings.ALLOWED_HOSTS.extend({*addresses, name, f"{name}.local"} - set(settings.ALLOWED_HOSTS))
    room_url = f"http://{addresses[0]}:{port}"


def is_loopback(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def url_for_phones(request: HttpRequest) -> str:
    """The address at which another device reaches this server, or "" while none can."""
    if settings.PUBLIC_URL or room_url:
        return settings.PUBLIC_URL or room_url
    own = f"{request.scheme}://{request.get_host()}"
    return "" if is_loopback(urlsplit(own).hostname or "") else own

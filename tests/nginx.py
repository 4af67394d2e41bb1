"""The nginx example of docs/hosting.md, on loopback, with a certificate that signs itself."""

import contextlib
import os
import re
import shutil
import socket
import ssl
import subprocess
from dataclasses import dataclass
from pathlib import Path

from tests.servers import INSECURE_NAME as NAME
from tests.servers import ROOT, missing, serving

PASSWORD = "highball"
TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@dataclass
class Proxy:
    port: int
    plain_port: int
    folder: Path
    servers: list

    @property
    def url(self):
        return f"https://{NAME}:{self.port}"

    def line_from(self, address):
        """`address` is one of loopback's many, and stands for a machine."""
        plain = socket.create_connection(("127.0.0.1", self.port), 20, (address, 0))
        trust = ssl.create_default_context(cafile=self.folder / "fullchain.pem")
        return trust.wrap_socket(plain, server_hostname=NAME)

    def configuration(self):
        """Only names, ports and paths are changed."""
        example = re.search("```nginx\n(.*?)```", (ROOT / "docs/hosting.md").read_text("utf-8"), re.DOTALL)[1]
        ours = {
            "127.0.0.1:8000;": f"127.0.0.1:{self.servers[0].port};",
            "127.0.0.1:8001;": f"127.0.0.1:{self.servers[-1].port};",
            "listen 80;": f"listen 127.0.0.1:{self.plain_port};",
            "listen 443 ": f"listen 127.0.0.1:{self.port} ",
            "https://trains.example.org": self.url,
            "trains.example.org": NAME,
            "/etc/ssl/blockdesk": str(self.folder),
        }
        for theirs, own in ours.items():
            assert theirs in example
            example = example.replace(theirs, own)
        paths = "".join(f"{kind}_temp_path {kind};" for kind in TEMPORARY)
        user = "user root;" if os.geteuid() == 0 else ""  # or its workers could not write to the folder
        return f"{user} daemon off; pid pid; events {{}} http {{ access_log off; {paths} {example} }}"


@contextlib.contextmanager
def behind_nginx(folder, servers):
    nginx = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
    if not (nginx and shutil.which("openssl")) or not Path("/proc").is_dir():
        missing("It needs nginx and openssl, on Linux.")
    signing = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    signing += f" -subj /CN={NAME} -addext subjectAltName=DNS:{NAME} -keyout privkey.pem -out fullchain.pem"
    subprocess.run(signing.split(), cwd=folder, check=True, capture_output=True)
    with contextlib.ExitStack() as stack:
        # nginx inherits them, so no one else can take the ports, and a client need not wait for it to start.
        listeners = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(2)]
        proxy = Proxy(*(each.getsockname()[1] for each in listeners), folder, [])
        public = {"BLOCKDESK_PUBLIC_URL": proxy.url, "BLOCKDESK_HOST_PASSWORD": PASSWORD}
        public["BLOCKDESK_ALLOWED_HOSTS"] = ""
        proxy.servers += [stack.enter_context(serving(folder, **public)) for _ in range(servers)]
        (folder / "nginx.conf").write_text(proxy.configuration(), "utf-8")
        command = [nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
        for each in listeners:
            each.setblocking(False)
        handles = [each.fileno() for each in listeners]
        inherited = os.environ | {"NGINX": "".join(f"{handle};" for handle in handles)}
        running = stack.enter_context(subprocess.Popen(command, env=inherited, pass_fds=handles))
        stack.callback(running.terminate)
        for each in listeners:
            each.close()
        yield proxy

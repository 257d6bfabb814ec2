"""Starts an installed `slewlog` in an empty folder and checks that nothing it needs is missing."""

import json
import os
import re
import socket
import subprocess
import sys
import tempfile
from urllib.request import ProxyHandler, build_opener


def main(command: str, folder: str) -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    env = {"PATH": os.defpath, "SLEWLOG_HOME": folder}
    opener = build_opener(ProxyHandler({}))

    def get(path: str) -> str:
        with opener.open(f"http://127.0.0.1:{port}{path}", timeout=60) as response:
            return str(response.read().decode())

    serve = [command, "serve", "--demo", "--port", str(port)]
    with subprocess.Popen(serve, cwd=folder, env=env, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            link = next(line.strip() for line in server.stdout if "/first-run/" in line)
            page = get(link.partition(str(port))[2])
            assert "Create administrator" in page
            assets = re.findall(r'"(/static/[^"]+)"', page)
            assert assets
            for path in (*assets, "/static/plotly/plotly.min.js", "/tablet/", "/tablet/sw.js"):
                assert get(path), path
        finally:
            server.terminate()
    status = subprocess.check_output([command, "status", "--demo", "--json"], cwd=folder, env=env)
    assert "replace" in {ring["status"] for ring in json.loads(status)["rings"]}
    print("The installed command serves its pages and judges the simulated fleet.")


with tempfile.TemporaryDirectory() as empty:
    main(sys.argv[1], empty)

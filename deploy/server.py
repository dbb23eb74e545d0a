"""OCR-D's processing server, with two things put right: server.py CONFIG HOST PORT

The stock command knows only the processors listed in ocrd-all-tool.json inside the ocrd package. It also gives
a METS server two seconds to start, so that on a busy computer the first jobs fail.
"""

import json
import sys
import time
from importlib.resources import files
from pathlib import Path

from ocrd_network import ProcessingServer
from ocrd_network.utils import is_mets_server_running

PATIENCE = 60  # seconds


def main() -> None:
    server = ProcessingServer(sys.argv[1], sys.argv[2], int(sys.argv[3]))
    server.ocrd_all_tool_json |= json.loads(files("ocrd_tfskew").joinpath("ocrd-tool.json").read_bytes())["tools"]
    start = server.deployer.start_uds_mets_server

    def start_and_wait(ws_dir_path: str) -> Path:
        socket, deadline = start(ws_dir_path), time.monotonic() + PATIENCE
        while not is_mets_server_running(str(socket)) and time.monotonic() < deadline:
            time.sleep(0.2)
        return socket

    server.deployer.start_uds_mets_server = start_and_wait
    server.start()


if __name__ == "__main__":
    main()

"""Run OCR-D's network on this computer, send a workflow through it, kill a worker in mid-job, and check the result."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import pika
import psutil
import requests
from lxml import etree
from ocrd import Resolver
from PIL import Image

from ocrd_tfskew.geometry.angles import apart
from ocrd_tfskew.rendering.demo import printed_page

HERE, HOST = Path(__file__).resolve().parent, "127.0.0.1"
ANGLES = (0, 4, -30, 90, 171, -120)
PATIENCE = 240  # seconds


class Network:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.processes: dict[str, subprocess.Popen[bytes]] = {}

    def start(self, name: str, *command: object, **env: object) -> None:
        own = {
            "HOME": self.folder,
            "OCRD_NETWORK_SOCKETS_ROOT_DIR": self.folder,
            "OCRD_NETWORK_LOGS_ROOT_DIR": self.folder,
        }
        settings = os.environ | {key: str(value) for key, value in (own | env).items()}
        with (self.folder / f"{name}.log").open("wb") as log:
            self.processes[name] = subprocess.Popen(
                [*map(str, command)], stdout=log, stderr=log, env=settings, cwd=self.folder
            )

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text(errors="replace")

    def wait_for(self, what: str, happened: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not happened():
            stopped = [name for name, process in self.processes.items() if process.poll() is not None]
            if stopped or time.monotonic() > deadline:
                logs = "".join(f"\n--- {name}\n{self.log(name)[-2000:]}" for name in stopped or self.processes)
                sys.exit(f"{logs}\nFAILED while waiting for: {what}")
            time.sleep(0.05)
        print(f"ok: {what}", flush=True)

    def kill(self, name: str) -> None:
        process = self.processes.pop(name)
        with contextlib.suppress(psutil.NoSuchProcess):
            for child in psutil.Process(process.pid).children(recursive=True):
                with contextlib.suppress(psutil.NoSuchProcess):
                    child.kill()
        process.kill()
        process.wait()


def free_ports(count: int) -> list[int]:
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server((HOST, 0))).getsockname()[1] for _ in range(count)]


def listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def consumers(queue_url: str, name: str) -> int:
    with pika.BlockingConnection(pika.URLParameters(queue_url)) as connection:
        try:
            return int(connection.channel().queue_declare(name, passive=True).method.consumer_count)
        except pika.exceptions.ChannelClosedByBroker:
            return 0


def start_all(network: Network) -> str:
    """Returns the processing server's address."""
    queue, cluster, names, database, server = free_ports(5)
    folder = network.folder
    network.start("epmd", "epmd", "-address", HOST, "-port", names)
    network.start(
        "rabbitmq", "/usr/lib/rabbitmq/bin/rabbitmq-server", ERL_EPMD_PORT=names, ERL_EPMD_ADDRESS=HOST,
        RABBITMQ_NODENAME="tfskew@localhost", RABBITMQ_NODE_IP_ADDRESS=HOST, RABBITMQ_NODE_PORT=queue,
        RABBITMQ_DIST_PORT=cluster, RABBITMQ_MNESIA_BASE=folder / "queue", RABBITMQ_LOG_BASE=folder,
        RABBITMQ_ENABLED_PLUGINS_FILE=folder / "plugins", RABBITMQ_CONFIG_FILE=folder / "none",
        RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS="-kernel inet_dist_use_interface {127,0,0,1}",
    )  # fmt: skip
    network.start("database", "secantusd-py", "--host", HOST, "--port", database, "--storage-path", folder / "database")
    network.wait_for("RabbitMQ and the database are up", lambda: listening(queue) and listening(database))
    login = {"username": "guest", "password": "guest"}  # RabbitMQ accepts it on loopback only
    config = {
        "process_queue": {"address": HOST, "port": queue, "credentials": login, "skip_deployment": True},
        "database": {"address": HOST, "port": database, "skip_deployment": True},
        "hosts": [],
    }
    (folder / "server.yml").write_text(json.dumps(config))
    network.start("server", sys.executable, HERE / "server.py", folder / "server.yml", HOST, server)
    queue_url, workers = f"amqp://guest:guest@{HOST}:{queue}", {"deskew": 1, "segment-lines": 2, "script-id": 1}
    for step, count in workers.items():
        for number in range(1, count + 1):
            options = "--queue", queue_url, "--database", f"mongodb://{HOST}:{database}"
            network.start(f"{step}-{number}", f"ocrd-tfskew-{step}", "worker", *options)
    network.wait_for(
        "the processing server and the workers are up",
        lambda: listening(server) and all(consumers(queue_url, f"ocrd-tfskew-{s}") == n for s, n in workers.items()),
    )
    return f"http://{HOST}:{server}"


def make_workspace(folder: Path) -> Path:
    workspace = Resolver().workspace_from_nothing(str(folder))
    for number, angle in enumerate(ANGLES):
        Image.fromarray(printed_page(angle)).save(folder / f"{number}.png")
        workspace.add_file("OCR-D-IMG", file_id=f"OCR-D-IMG_{number}", page_id=f"P{number}", mimetype="image/png",
                           local_filename=f"{number}.png")  # fmt: skip
    workspace.save_mets()
    return folder / "mets.xml"


def results(mets: Path) -> dict[str, etree._Element]:
    listed = etree.parse(mets).iterfind(".//{*}fileGrp[@USE='OCR-D-SEG-SCRIPT']//{*}FLocat")
    paths = [mets.parent / entry.get("{http://www.w3.org/1999/xlink}href") for entry in listed]
    return {page.get("imageFilename"): page for page in (etree.parse(path).find("{*}Page") for path in paths)}


def run(network: Network) -> None:
    address, mets = start_all(network), make_workspace(network.folder / "workspace")
    web = requests.Session()
    web.trust_env = False  # no proxy for loopback
    workflow = {"workflow": (HERE / "workflow.txt").read_bytes()}
    answer = web.post(
        f"{address}/workflow/run", params={"mets_path": mets, "page_wise": True}, files=workflow, timeout=PATIENCE
    )
    if not answer.ok:
        sys.exit(f"FAILED: the workflow was refused: {answer.text}")
    victim = "segment-lines-1"
    taken, done = "Starting to process the received message", "Successfully processed"
    network.wait_for(
        f"{victim} is in mid-job", lambda: network.log(victim).count(taken) > network.log(victim).count(done)
    )
    network.kill(victim)
    print(f"killed {victim}")

    def finished() -> bool:
        time.sleep(0.5)
        state = web.get(f"{address}/workflow/job-simple/{answer.json()['job_id']}", timeout=PATIENCE).json()["state"]
        if state == "FAILED":
            logs = [path.read_text(errors="replace") for path in network.folder.rglob("*.log")]
            sys.exit("".join(log[-2500:] for log in logs if "Traceback" in log) + "\nFAILED: the workflow")
        return bool(state == "SUCCESS")

    network.wait_for("the workflow succeeded all the same", finished)
    network.wait_for("the METS file lists every page", lambda: len(results(mets)) == len(ANGLES))
    for number, angle in enumerate(ANGLES):
        page = results(mets)[f"{number}.png"]
        found = float(page.get("orientation")), len(page.findall(".//{*}TextLine")), page.get("primaryScript")
        if apart(found[0], angle) > 0.5 or found[1:] != (12, "Latn - Latin"):
            sys.exit(f"FAILED: page {number} at {angle} degrees came back as {found}")
    print(f"ok: all {len(ANGLES)} pages have the right angle, lines and script")


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        network = Network(Path(folder))
        try:
            run(network)
        finally:
            for name in list(network.processes)[::-1]:
                network.kill(name)


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "BlockingConnection")  # the class that OCR-D itself uses
    main()

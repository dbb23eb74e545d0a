# Uses the active virtual environment, or else makes one in .venv.
PYTHON ?= python3
VENV ?= $(or $(VIRTUAL_ENV),$(CURDIR)/.venv)
PEERS ?= $(CURDIR)/.venv-peers
SHARED ?= ../shared
CORPUS ?= $(SHARED)/corpus
LIBRARY ?= $(SHARED)/library
OUT ?= tfskew-out
DOCKER_TAG ?= ocrd/tfskew
DOCKER_BASE_IMAGE ?= ocrd/core:latest
export PATH := $(VENV)/bin:$(PATH)
export TESSDATA_PREFIX ?= $(firstword $(wildcard /usr/share/tesseract-ocr/*/tessdata) /usr/share/tesseract-ocr/5/tessdata)
PIP = "$(VENV)/bin/python" -m pip install --quiet
DEPENDENCIES = sed -n '/^dependencies = /,/^]/s/^ *"\(.*\)",$$/\1/p' pyproject.toml
# The oldest Python that we support, if it is installed.
OLDEST_PYTHON ?= $(firstword $(shell python3.10 -c 'import sys; print(sys.executable)' 2>/dev/null) \
	$(wildcard $(HOME)/.pyenv/versions/3.10*/bin/python) $(PYTHON))

DEMO_PACKAGES = libfribidi0 fonts-hosny-amiri
TEST_PACKAGES = $(DEMO_PACKAGES) fonts-dejavu-core fonts-noto-core fonts-noto-cjk tesseract-ocr tesseract-ocr-ara \
	tesseract-ocr-eng tesseract-ocr-osd chromium git
TRAIN_PACKAGES = $(DEMO_PACKAGES) fonts-dejavu-core fonts-noto-core fonts-noto-cjk fonts-sil-scheherazade \
	fonts-sil-lateef fonts-sil-harmattan fonts-kacst fonts-farsiweb fonts-nafees fonts-paktype fonts-liberation2 \
	fonts-oldstandard fonts-ebgaramond fonts-cardo fonts-blankenburg fonts-dancingscript fonts-joscelyn \
	fonts-kaushanscript fonts-breip fonts-ecolier-court fonts-dkg-handwriting fonts-kristi culmus fonts-lohit-deva \
	fonts-gnutypewriter fonts-gotico-antiqua fonts-gfs-gazis fonts-league-spartan fonts-freefont-ttf fonts-noto-extra
SUDO = $(if $(filter 0,$(shell id -u)),,sudo)
apt = @if ! command -v apt-get >/dev/null; then echo "Not Debian or Ubuntu; please install the like of: $(1)"; \
	elif ! dpkg -s $(1) >/dev/null 2>&1; then $(SUDO) apt-get update -qq && \
	$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $(1); fi

.PHONY: help deps deps-ubuntu deps-test deps-train deps-peers all-extras all-packages install install-dev run demo test test-chain \
	test-network test-lowest lint bench bench-adapt bench-spoilt bench-methods bench-scale models docker

help: ## show this list
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 16

$(VENV)/bin/python:
	$(PYTHON) -m venv "$(VENV)"

$(VENV)/bin/tfskew: pyproject.toml | $(VENV)/bin/python
	$(PIP) -e .
	@touch "$@"

$(VENV)/extra-%: pyproject.toml | $(VENV)/bin/python
	$(PIP) -e '.[$*]'
	$(if $(filter test,$*),$(PIP) --no-deps tftb htrvx)
	@touch "$@"

# For CI, which makes these two side by side.
all-extras:
	for extra in train test network; do $(MAKE) "$(VENV)/extra-$$extra" || exit; done

all-packages:
	$(call apt,$(sort $(TEST_PACKAGES) $(TRAIN_PACKAGES)) rabbitmq-server)

deps: $(VENV)/bin/python ## install the Python dependencies only
	$(DEPENDENCIES) | $(PIP) -r /dev/stdin

deps-ubuntu: ## install what the demo needs to draw Arabic; nothing else needs system packages
	$(call apt,$(DEMO_PACKAGES))

deps-test: $(VENV)/extra-test ## install what the tests need
	$(call apt,$(TEST_PACKAGES))

deps-train: $(VENV)/extra-train ## install torch, word lists and fonts
	$(call apt,$(TRAIN_PACKAGES))

install: $(VENV)/bin/python ## install the package
	$(PIP) .

install-dev: $(VENV)/bin/tfskew ## install it so that edits take effect

run: $(VENV)/bin/tfskew ## install, then process IN=PATH into OUT=DIR
	tfskew "$(or $(IN),$(error name the scans: make run IN=path/to/scans))" -o "$(OUT)"

demo: $(VENV)/bin/tfskew ## install, then process three drawn pages into tfskew-demo
	tfskew demo

test: deps-test ## run all tests
	pytest -n 2 --dist worksteal $(PYTEST_ARGS)

test-chain: deps-test ## run only the chains with other OCR-D processors
	pytest -m peers

test-network: $(VENV)/extra-network ## send a workflow through OCR-D's processing server, and kill a worker
	$(call apt,rabbitmq-server)
	python deploy/loopback.py

test-lowest: deps-ubuntu ## run the main job with the oldest Python and the lowest versions that we allow
	"$(OLDEST_PYTHON)" -m venv "$(VENV)-lowest"
	$(DEPENDENCIES) | sed 's/>=/==/' > "$(VENV)-lowest/lowest.txt"
	"$(VENV)-lowest/bin/python" -m pip install --quiet --no-compile -c "$(VENV)-lowest/lowest.txt" . pytest pytest-timeout hypothesis pillow-heif
	PATH="$(VENV)-lowest/bin:$$PATH" "$(VENV)-lowest/bin/pytest" -q -m lowest tests/test_files.py tests/test_image_formats.py tests/test_batch.py

lint: ## ruff, mypy and the import layers
	ruff check .
	ruff format --check .
	mypy
	lint-imports

deps-peers: $(PEERS)/bin/kraken ## install kraken, RapidOCR, Tesseract, jdeskew and deskew in .venv-peers
	$(call apt,tesseract-ocr tesseract-ocr-eng tesseract-ocr-osd)

$(PEERS)/bin/kraken:
	$(PYTHON) -m venv "$(PEERS)"
	"$(PEERS)/bin/pip" install --quiet torch==2.13.0
	"$(PEERS)/bin/pip" install --quiet kraken rapidocr onnxruntime ocrd-tesserocr jdeskew deskew

build/split:
	python benchmarks/split.py "$(CORPUS)" "$(LIBRARY)" $@

bench: $(VENV)/bin/tfskew deps-peers build/split ## accuracy, time and memory beside the peers, on the test split
	python benchmarks/compare.py --scorers "$(SHARED)/bench" --corpus build/split/test --peers "$(PEERS)" $(BENCH_ARGS)

bench-adapt: deps-train build/split ## adapt to a newspaper and to a handwritten book from five pages each
	python benchmarks/adapt.py --scorers "$(SHARED)/bench" --library "$(LIBRARY)" --others build/split/test build/adapt $(BENCH_ARGS)

bench-spoilt: $(VENV)/bin/tfskew build/split ## lines on test pages with folds, ruling, stains and show-through
	python benchmarks/spoil.py --scorers "$(SHARED)/bench" build/split/test build/spoilt
	python "$(SHARED)/bench/lines.py" --corpus build/spoilt

bench-methods: $(VENV)/bin/tfskew ## the skew papers' table on our pages
	python benchmarks/methods.py --scorers "$(SHARED)/bench" --corpus "$(CORPUS)" $(BENCH_ARGS)

bench-scale: $(VENV)/bin/tfskew build/split ## two cores, large pages, 500 pages, and where the time goes
	python benchmarks/scale.py build/split/test $(BENCH_ARGS)

models: deps-train build/split ## train the shipped models further
	sh benchmarks/train.sh build/split build/models

docker: ## build the image
	docker build --build-arg DOCKER_BASE_IMAGE=$(DOCKER_BASE_IMAGE) --build-arg VCS_REF=$$(git rev-parse --short HEAD) \
		--build-arg BUILD_DATE=$$(date -u +%Y-%m-%dT%H:%M:%SZ) -t $(DOCKER_TAG) .

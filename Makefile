# Each target sets up what it needs under build/. The machine needs Python and GCC or Clang.

# graph-tool is not on PyPI, so prefer an interpreter that has it.
HAS_GRAPH_TOOL = -c 'import importlib.util as u, sys; sys.exit(not u.find_spec("graph_tool"))'
PYTHON ?= $(shell for p in python3 /usr/bin/python3; do \
	$$p -c 'import ensurepip' 2>/dev/null && $$p $(HAS_GRAPH_TOOL) && echo $$p && exit; done; \
	echo python3)
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
WORKLOAD ?= 30
FUZZ_SECONDS ?= 60
BUILD := $(CURDIR)/build
BIN := $(BUILD)/test/bin

CXX_CODE = $(shell find cpp bindings benchmarks fuzz -name '*.cpp' -o -name '*.hpp')
CMAKE = PATH="$(BIN):$$PATH" cmake

.PHONY: demo test test-core test-python test-oldest test-newest sanitize test-memory test-races
.PHONY: portability fuzz wheel installed dist release-check lint format docs benchmark scaling clean

demo: install-demo
	$(BUILD)/demo/bin/python examples/demo.py $(BUILD)/front.png

test: lint test-core test-python

test-python: installed
	$(BIN)/python -m pytest

# The core's tests in three builds. `core` is on standard threads, and optimised only so far as that
# saves time in all; pytest covers OpenMP and the full optimisation.
OPTIONS_core = -DCMAKE_BUILD_TYPE= -DCMAKE_CXX_FLAGS=-O1 -DMOCD_WERROR=ON -DMOCD_OPENMP=OFF
OPTIONS_memory = -DMOCD_SANITIZE=address,undefined,float-cast-overflow
# ThreadSanitizer cannot see OpenMP's locks.
OPTIONS_races = -DMOCD_SANITIZE=thread -DMOCD_OPENMP=OFF
compile-%: $(BUILD)/test/ready $(BUILD)/boost/ready
	$(CMAKE) -S . -B $(BUILD)/$* -G Ninja -DMOCD_PYTHON=OFF -DMOCD_TESTS=ON \
		-DMOCD_BOOST_INCLUDE=$(BUILD)/boost/cmeel.prefix/include $(OPTIONS_$*)
	$(CMAKE) --build $(BUILD)/$* -j $(JOBS)

CORE_TESTS = cpp/tests/core_tests --report_level=short
test-core: compile-core
	$(BUILD)/core/$(CORE_TESTS)

sanitize: test-races test-memory

test-memory: compile-memory
	MOCD_WORKLOAD=$(WORKLOAD) $(BUILD)/memory/$(CORE_TESTS)

# On recent kernels it needs fixed addresses.
FIXED_ADDRESSES = $(shell setarch -R true 2>/dev/null && echo setarch -R)
test-races: compile-races
	MOCD_WORKLOAD=$(WORKLOAD) $(FIXED_ADDRESSES) $(BUILD)/races/$(CORE_TESTS) --run_test=@threads

portability:
	@sh ci/check_portability.sh
	$(MAKE) test-core
	PATH="$(BIN):$$PATH" sh ci/check_portability.sh $(BUILD) $(JOBS)

# A finding is written to $(BUILD)/fuzz, as crash-HASH.
FUZZ_FLAGS = -max_total_time=$(FUZZ_SECONDS) -timeout=10 -verbosity=0 -print_final_stats=1 \
	-artifact_prefix=$(BUILD)/fuzz/
fuzz: install-fuzz
	mkdir -p $(BUILD)/fuzz/corpus/table
	clang++ -std=c++17 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
		-Icpp/include fuzz/edge_table.cpp cpp/src/csv/*.cpp cpp/src/parallel/scheduler.cpp \
		cpp/src/parallel/thread_pool.cpp -pthread \
		-o $(BUILD)/fuzz/edge_table
	$(BUILD)/fuzz/edge_table $(BUILD)/fuzz/corpus/table $(FUZZ_FLAGS)
	for target in edgelist matrix metis pajek gml graphml gexf json mtx sif adjlist lgl load; do $(BUILD)/fuzz/bin/python fuzz/readers.py $$target \
		$(BUILD)/fuzz/corpus/$$target $(FUZZ_FLAGS) || exit; done

# Both run only the tests that their versions can affect. pyproject.toml describes the marks.
test-oldest: wheel $(BUILD)/oldest/ready
	$(BUILD)/oldest/bin/pip $(INSTALL_WHEEL)
	MOCD_REQUIRE_GRAPH_TOOL= $(BUILD)/oldest/bin/python -m pytest -p no:cacheprovider -m hosts

# Another Python needs bindings of its own, but they link the core that the wheel's build compiled.
test-newest: wheel $(BUILD)/newest/ready
	PATH="$(BUILD)/newest/bin:$$PATH" pip install $(call build_in,newest) \
		-C cmake.define.MOCD_BUILT_CORE=$(BUILD)/test/extension
	MOCD_REQUIRE_GRAPH_TOOL=base $(BUILD)/newest/bin/python -m pytest -p no:cacheprovider \
		-m 'hosts or interpreter'

# One build serves the usual hosts and the oldest.
INSTALL_WHEEL = install --quiet --force-reinstall --no-deps $(BUILD)/wheel/*.whl
wheel: $(BUILD)/test/ready
	rm -rf $(BUILD)/wheel
	PATH="$(BIN):$$PATH" CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) pip wheel $(call build_in,test) \
		--wheel-dir $(BUILD)/wheel

installed: wheel
	$(BIN)/pip $(INSTALL_WHEEL)

# This wheel is built from the sdist, which shows that the sdist is whole.
dist: $(BUILD)/release/ready
	rm -rf $(BUILD)/dist
	$(BUILD)/release/bin/python -m build --quiet --outdir $(BUILD)/dist

release-check: dist
	PATH="$(BUILD)/release/bin:$$PATH" sh ci/check_release.sh $(PYTHON) $(BUILD)/dist

# mypy learns the types of the extension from a stub, which is made from the built module.
lint: installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/pybind11-stubgen --exit-code --output-dir $(BUILD)/stubs mocd_plugin._core
	$(BIN)/mypy
	@$(BIN)/clang-format --dry-run -Werror $(CXX_CODE)
	sh ci/run_clang_tidy.sh $(BIN) $(BUILD)/tidy $(JOBS)

format: $(BUILD)/test/ready
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format
	@$(BIN)/clang-format -i $(CXX_CODE)

# Sphinx writes the pages of the reference and the gallery among its sources, so it gets a copy.
docs: wheel $(BUILD)/sphinx/ready
	$(BUILD)/sphinx/bin/pip $(INSTALL_WHEEL)
	rm -rf $(BUILD)/docs
	mkdir -p $(BUILD)/docs/source
	cp -R docs examples CONTRIBUTING.md CHANGELOG.md $(BUILD)/docs/source
	$(BUILD)/sphinx/bin/sphinx-build --quiet --fail-on-warning \
		$(BUILD)/docs/source/docs $(BUILD)/docs/html
	@echo "Open $(BUILD)/docs/html/index.html"

benchmark: install-benchmark
	$(if $(DATA),,$(error Name the folder of graphs: make benchmark DATA=path))
	PATH="$(BUILD)/benchmark/bin:$$PATH" python -m benchmarks "$(DATA)" $(SUITES)

scaling: install-benchmark
	PATH="$(BUILD)/benchmark/bin:$$PATH" python -m benchmarks.scaling

clean:
	rm -rf $(BUILD)

build_in = --quiet --no-build-isolation --no-deps . -C build-dir=$(BUILD)/$(1)/extension \
	-C cmake.define.MOCD_WERROR=$(if $(CI),ON,OFF)
install-%: $(BUILD)/%/ready
	PATH="$(BUILD)/$*/bin:$$PATH" CMAKE_BUILD_PARALLEL_LEVEL=$(JOBS) pip install $(call build_in,$*)

# An environment for each dependency group of pyproject.toml.
.PRECIOUS: $(BUILD)/%/ready
$(BUILD)/%/ready: pyproject.toml ci/make_environment.sh
	sh ci/make_environment.sh $(PYTHON) $(BUILD)/$* $*
	touch $@

$(BUILD)/newest/ready: pyproject.toml ci/make_newest_environment.sh
	sh ci/make_newest_environment.sh $(BUILD)/newest
	touch $@

# Boost.Test's headers, from PyPI so that no system package is needed.
$(BUILD)/boost/ready: | $(BUILD)/test/ready
	$(BIN)/pip install --quiet --no-deps --upgrade --target $(BUILD)/boost cmeel-boost
	touch $@

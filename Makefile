# `make` builds ./quadchi. The README lists the other targets.

PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
BUILD ?= build
PROGRAM ?= quadchi
# For the notebook's tests and linters alone. Debian's packages belong to this one, whatever is on the PATH.
PYTHON ?= /usr/bin/python3
VERSION := $(shell sed -n 's/.*QUADCHI_VERSION "\(.*\)"/\1/p' lua/native.h)

# Found when first used, so that `make demo` can install them beforehand.
once = $(eval $1 := $$(shell $2))$($1)
LUA ?= $(call once,LUA,command -v lua5.4 || command -v lua)
LUA_CFLAGS = $(call once,LUA_CFLAGS,pkg-config --cflags lua5.4 cairo | sed -E 's/(^| )-I/ -isystem /g')
LUA_LIBS = $(call once,LUA_LIBS,pkg-config --libs lua5.4)
ARB_LIBS = $(call once,ARB_LIBS,$(CC) $(CPPFLAGS) -E -include flint/arb.h -x c /dev/null >/dev/null 2>&1 || echo -lflint-arb)
MATH_LIBS = $(ARB_LIBS) -lflint -lcddgmp -lmpfr -lgmp -lm -ldl

# The interpreter that loads the module supplies Lua.
ifeq ($(shell uname),Darwin)
MODULE_FLAGS = -bundle -undefined dynamic_lookup
# Homebrew keeps GNU Readline apart, because the system has libedit under that name.
BREW := $(shell brew --prefix 2>/dev/null)
override CPPFLAGS += -D_DARWIN_C_SOURCE -isystem $(BREW)/opt/readline/include -isystem $(BREW)/include
override LDFLAGS += -L$(BREW)/opt/readline/lib -L$(BREW)/lib
else
MODULE_FLAGS = -shared
endif

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wcast-qual -Wstrict-prototypes \
           -Wmissing-prototypes -Wformat=2 -Wvla
# These come after the user's flags: the verified bounds need IEEE arithmetic.
REQUIRED = -std=c11 -D_GNU_SOURCE -pthread -fPIC -fvisibility=hidden -fno-fast-math -ftree-vectorize -Icore -Ilua
COMPILE = $(CC) $(CPPFLAGS) $(WARNINGS) $(CFLAGS) $(REQUIRED) $(LUA_CFLAGS)
LINK = $(CC) $(filter-out -Ofast -ffast-math -funsafe-math-optimizations,$(CFLAGS) $(LDFLAGS)) -pthread

sources = $(sort $(shell find $1 -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/%.o,$(call sources,$1))
# These are compiled for each width of vector, as core/floating/lanes.h explains.
BY_WIDTH = $(addprefix $(BUILD)/core/,floating/kernels floating/tridiagonal sweep/model sweep/exclusion)
WIDER := $(if $(findstring x86_64,$(shell $(CC) -dumpmachine)),$(BY_WIDTH:=-4.o) $(BY_WIDTH:=-8.o))
PLAIN_CORE := $(call objects,core)
CORE := $(PLAIN_CORE) $(WIDER)
BINDINGS := $(call objects,lua) $(BUILD)/embedded.o
LECTURES = examples/paper.lua examples/beyond.lua
EMBEDDED = $(wildcard lua/quadchi/*.lua lua/quadchi/*/*.lua lua/quadchi/*/*.js lua/quadchi/*/*.css repl/*.lua) $(LECTURES)
MODULE = $(BUILD)/quadchi.so

.PHONY: all deps demo test check test-blas test-browser test-notebook gallery bench fuzz fuzz-formula fuzz-matrix lint lint-python manual install uninstall dist deb clean
.DELETE_ON_ERROR:

all: $(PROGRAM) $(MODULE)

$(PROGRAM): $(call objects,repl) $(BINDINGS) $(CORE)
	$(LINK) -o $@ $^ -lreadline $(LUA_LIBS) $(MATH_LIBS)

$(MODULE): $(BINDINGS) $(CORE)
	$(LINK) $(MODULE_FLAGS) -o $@ $^ $(MATH_LIBS)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

FUSED = -ffp-contract=fast -fno-math-errno
$(BY_WIDTH:=.o): private REQUIRED += $(FUSED)

$(BUILD)/%-4.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(FUSED) -DLANES=4 -mavx2 -mfma -MMD -MP -c -o $@ $<

$(BUILD)/%-8.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(FUSED) -DLANES=8 -mavx512f -mavx512vl -mfma -MMD -MP -c -o $@ $<

# Every file of the core reads FLINT's headers, which takes half of its time unless they are precompiled. GCC passes
# over a precompiled header that no longer fits the flags, where Clang would stop.
ifeq ($(findstring clang,$(shell $(CC) --version 2>/dev/null)),)
$(PLAIN_CORE): $(BUILD)/%.o: %.c $(BUILD)/precompiled.h.gch
	@mkdir -p $(@D)
	$(COMPILE) -include $(BUILD)/precompiled.h -MMD -MP -c -o $@ $<

$(BUILD)/precompiled.h.gch: core/base/flint_compat.h
	@mkdir -p $(@D)
	echo '#include "base/flint_compat.h"' > $(BUILD)/precompiled.h
	$(COMPILE) -x c-header -o $@ $(BUILD)/precompiled.h
endif

$(BUILD)/embedded.o: $(BUILD)/embedded.c
	$(COMPILE) -c -o $@ $<

$(BUILD)/embedded.c: tools/embed.lua $(EMBEDDED)
	@mkdir -p $(@D)
	$(LUA) $^ > $@

deps:
	@sh tools/deps.sh

JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

demo: deps
	@$(MAKE) -s $(JOBS) $(PROGRAM)
	@./$(PROGRAM) --demo examples/paper.lua < /dev/null

test: deps
	@$(MAKE) -s $(JOBS) check

check: all $(BUILD)/unit $(BUILD)/terminal $(BUILD)/racing $(BUILD)/products
	@$(abspath $(PROGRAM)) tests/run.lua $(BUILD) $(TESTS)

$(BUILD)/unit: $(call objects,tests/unit) $(CORE)
	$(LINK) -o $@ $^ $(MATH_LIBS)

$(BUILD)/terminal: $(call objects,tests/terminal)
	$(LINK) -o $@ $^

$(BUILD)/racing: $(BUILD)/tests/machine/racing.o $(BINDINGS) $(CORE)
	$(LINK) -o $@ $^ $(LUA_LIBS) $(MATH_LIBS)

$(BUILD)/products: $(call objects,tests/machine/products.c core/floating/blas.c core/floating/lanes.c lua/worker/machine.c)
	$(LINK) -o $@ $^ -lm -ldl

test-blas:
	@sh tools/blas.sh $(BUILD)/blas
	@QUADCHI_BLAS_BUILDS=$(abspath $(BUILD))/blas $(MAKE) -s $(JOBS) check TESTS=machine

test-browser:
	@sh tools/deps.sh browser
	@$(MAKE) -s $(JOBS) $(PROGRAM)
	sh tests/browser/run.sh $(abspath $(PROGRAM)) $(BUILD)

test-notebook:
	@sh tools/deps.sh notebook
	@$(MAKE) -s $(JOBS) $(PROGRAM)
	QUADCHI=$(abspath $(PROGRAM)) $(PYTHON) tests/notebook/test_kernel.py

gallery: $(PROGRAM)
	./$(PROGRAM) tools/gallery.lua docs

$(BUILD)/measure: $(call objects,tests/bench) $(CORE)
	$(LINK) -o $@ $^ $(MATH_LIBS)

bench: $(PROGRAM) $(BUILD)/measure
	@./$(PROGRAM) tests/bench/bench.lua $(BUILD) $(SECTIONS)

FUZZ_SECONDS ?= 600
FUZZ_FLAGS = -O1 -g -DLIMIT_DIVISOR=500 -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all

$(BUILD)/fuzz-formula $(BUILD)/fuzz-matrix: $(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o \
    $(call objects,$(addprefix core/,base algebra numbers ideals sets read))
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(MATH_LIBS)

fuzz: fuzz-formula fuzz-matrix

fuzz-formula fuzz-matrix: fuzz-%:
	@sh tools/deps.sh fuzz
	@$(MAKE) -s $(JOBS) CC=clang BUILD=build/fuzz CFLAGS="$(FUZZ_FLAGS)" build/fuzz/fuzz-$*
	@mkdir -p build/fuzz/corpus-$*
	build/fuzz/fuzz-$* -max_total_time=$(FUZZ_SECONDS) -max_len=400 -timeout=20 -artifact_prefix=build/fuzz/ \
	    build/fuzz/corpus-$* tests/fuzz/$*

C_FILES = $(shell find core lua repl tests -name '*.[ch]')
PYTHON_FILES = $(shell find lua repl examples tests tools -name '*.py')

lint-python:
	$(PYTHON) -m flake8 --max-line-length 120 $(PYTHON_FILES)
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy $(PYTHON_FILES)

lint: lint-python
	$(LUA) tools/house.lua $(C_FILES)
	clang-format --dry-run -Werror $(C_FILES)
	luacheck --quiet .
	mandoc -T lint man/*.[13]
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(shell getconf _NPROCESSORS_ONLN) -I FILE \
	    clang-tidy --quiet FILE -- $(CPPFLAGS) $(REQUIRED) $(LUA_CFLAGS)

manual: $(PROGRAM)
	./$(PROGRAM) tools/manual.lua man > man/quadchi.3
	./$(PROGRAM) tools/manual.lua markdown > docs/reference.md

ROOT = $(DESTDIR)$(PREFIX)
LUA_MODULE_DIR ?= $(PREFIX)/lib/lua/5.4

install: all
	install -d "$(ROOT)/bin" "$(DESTDIR)$(LUA_MODULE_DIR)" "$(ROOT)/share/man/man1" "$(ROOT)/share/man/man3" \
	    "$(ROOT)/share/quadchi/examples" "$(ROOT)/share/doc/quadchi/docs/theory"
	install -m 755 $(PROGRAM) "$(ROOT)/bin/quadchi"
	install -m 644 $(MODULE) "$(DESTDIR)$(LUA_MODULE_DIR)"
	install -m 644 man/quadchi.1 "$(ROOT)/share/man/man1"
	install -m 644 man/quadchi.3 "$(ROOT)/share/man/man3"
	install -m 644 repl/kernel.py "$(ROOT)/share/quadchi"
	install -m 644 examples/* "$(ROOT)/share/quadchi/examples"
	install -m 644 README.md COPYING "$(ROOT)/share/doc/quadchi"
	install -m 644 docs/*.* "$(ROOT)/share/doc/quadchi/docs"
	install -m 644 docs/theory/* "$(ROOT)/share/doc/quadchi/docs/theory"

uninstall:
	rm -f "$(ROOT)/bin/quadchi" "$(DESTDIR)$(LUA_MODULE_DIR)/quadchi.so" \
	    "$(ROOT)/share/man/man1/quadchi.1" "$(ROOT)/share/man/man3/quadchi.3" \
	    $(patsubst %,"$(ROOT)/share/quadchi/%",kernel.py $(wildcard examples/*)) \
	    $(patsubst %,"$(ROOT)/share/doc/quadchi/%",README.md COPYING $(wildcard docs/*.* docs/theory/*))
	-rmdir "$(ROOT)/share/quadchi/examples" "$(ROOT)/share/quadchi" \
	    "$(ROOT)/share/doc/quadchi/docs/theory" "$(ROOT)/share/doc/quadchi/docs" "$(ROOT)/share/doc/quadchi"

DISTRIBUTED = Makefile README.md COPYING .ci .clang-format .clang-tidy .luacheckrc \
              core lua repl examples tests tools man docs

dist:
	tar --sort=name --owner=0 --group=0 --transform 's|^|quadchi-$(VERSION)/|' \
	    -czf quadchi-$(VERSION).tar.gz $(DISTRIBUTED)

deb:
	@sh tools/deps.sh deb
	@$(MAKE) -s $(JOBS) all
	sh tools/deb.sh $(VERSION) $(BUILD) "$(MAKE)"

clean:
	rm -rf build $(PROGRAM) quadchi-*.tar.gz quadchi_*.deb

-include $(wildcard $(patsubst %.c,$(BUILD)/%.d,$(call sources,core lua repl tests)) $(WIDER:.o=.d))

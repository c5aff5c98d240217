# Builds into $(BUILD). Targets: all, static, check, fuzz, lint, typecheck, typecheck-ports,
# install, uninstall, clean, dist.

VERSION := 0.1.0
# It changes only if a program that was linked with an earlier liblzbwt would break.
SONAME := liblzbwt.so.1

# Of the folders, only PREFIX and DESTDIR may come from the environment. Others export the other
# names for their own ends: conda's compilers set BUILD, even for `make -e`.
PREFIX ?= /usr/local
prefix = $(PREFIX)
bindir = $(prefix)/bin
datadir = $(prefix)/share
mandir = $(datadir)/man
libdir = $(prefix)/lib
includedir = $(prefix)/include
VPATH :=
ifneq ($(origin BUILD),command line)
override BUILD := build
endif

# BUILD is part of targets' names, which cannot be quoted.
SPECIAL_CHARACTERS := * ? [ { ( ) < > | & ; : % = $$ ` ' " \ \#
BUILD_FAULTS := $(if $(BUILD),,empty) $(word 2,<$(BUILD)>) $(filter -%,$(BUILD)) \
    $(foreach character,$(SPECIAL_CHARACTERS),$(findstring $(character),$(BUILD)))
ifneq ($(strip $(BUILD_FAULTS)),)
$(error BUILD must name one folder, without blanks or special characters, not '$(BUILD)')
endif

CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
# An old glibc would make macros of the string functions, which a compound literal's commas break.
DIALECT := -std=c11 -D_GNU_SOURCE -D__NO_STRING_INLINES -DLZBWT_VERSION='"$(VERSION)"' -I. -pthread
PORT_COMPILERS := musl-gcc aarch64-linux-gnu-gcc
SANITIZERS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all
THREAD_SANITIZER := -O1 -g1 -fsanitize=thread

# $(call links,HEADERS,EXPRESSION,LIBRARIES) is yes if a program with these can be built.
links = $(shell folder=$$(mktemp -d 2>/dev/null || TMPDIR=. mktemp -d) && \
    echo 'int main(void) { return (int)($2); }' | $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -w \
        $(1:%=-include %) -o "$$folder/probe" -x c - $3 >/dev/null 2>&1 && echo yes; rm -rf "$$folder")
ISAL_CALL := isal_inflate(0) + crc32_gzip_refl(ISAL_GZIP_NO_HDR_VER, 0, 0)
DIVSUFSORT_CALL := divsufsort(0, 0, 0) + divsufsort64(0, 0, 0)
LIBRARIES_isal := -lisal
LIBRARIES_zlib := -lz
LIBRARIES_divsufsort := -ldivsufsort -ldivsufsort64
LIBRARIES_sais :=

# Two jobs have two files each, named by their ends: one calls a fast library, and the other stands
# in for it where it is missing. The static programs take the stand-ins, since Debian has no static
# ISA-L or libdivsufsort.
INFLATER := $(if $(call links,isa-l/crc.h isa-l/igzip_lib.h,$(ISAL_CALL),$(LIBRARIES_isal)),isal,zlib)
SORTER := $(if $(call links,divsufsort.h divsufsort64.h,$(DIVSUFSORT_CALL),$(LIBRARIES_divsufsort)),divsufsort,sais)
CHOSEN := $(INFLATER) $(SORTER)
STAND_INS := zlib sais
unchosen = $(patsubst %,\%_%.c,$(filter-out $1,isal divsufsort $(STAND_INS)))
libraries_for = -lzstd -llzma -lbz2 $(foreach choice,$1,$(LIBRARIES_$(choice))) -lm
LIBRARIES := -Wl,--as-needed $(call libraries_for,$(CHOSEN))
STATIC_LIBRARIES := $(call libraries_for,$(STAND_INS))

LIBRARY_SOURCES := $(wildcard common/*/*.c formats/*.c formats/*/*.c tools/liblzbwt/*.c tools/cli/*.c)
# The public library has only code that neither prints nor exits.
PUBLIC_SOURCES := $(wildcard tools/liblzbwt/*.c common/index/*.c common/search/*.c common/align/*.c) \
    common/base/workspace.c common/base/sort.c formats/rlx.c
library_objects_for = $(patsubst %.c,$(BUILD)/objects/%.o,$(filter-out $(call unchosen,$1),$(LIBRARY_SOURCES)))
# A small program is a file, and a large one a folder with a main.c.
TOOL_NAMES := $(patsubst tools/%.c,%,$(wildcard tools/*.c)) \
    $(patsubst tools/%/main.c,%,$(wildcard tools/*/main.c))
sources_of = $(wildcard tools/$1.c tools/$1/*.c)
objects_of = $(patsubst %.c,$(BUILD)/objects/%.o,$(call sources_of,$1))
TOOL_SOURCES := $(foreach name,$(TOOL_NAMES),$(call sources_of,$(name)))
TEST_SOURCES := $(wildcard tests/unit/*.c)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
FUZZ_SOURCES := $(wildcard tests/fuzz/*.c)
MOCK_SOURCES := $(wildcard tests/mocks/*.c)
CLIENT_SOURCES := $(wildcard tests/clients/*.c)
BENCH_SOURCES := $(wildcard scripts/bench/*.c)
SOURCES := $(LIBRARY_SOURCES) $(TOOL_SOURCES)
ALL_SOURCES := $(SOURCES) $(TEST_SOURCES) $(SUPPORT_SOURCES) $(FUZZ_SOURCES) $(MOCK_SOURCES) \
    $(CLIENT_SOURCES) $(BENCH_SOURCES)
HEADERS := $(wildcard common/*/*.h formats/*.h formats/*/*.h tools/*/*.h tests/*/*.h scripts/bench/*.h)
SHELL_SOURCES := $(wildcard .ci/run scripts/check scripts/check-layout scripts/completion.bash \
    scripts/check-calls scripts/quickstart scripts/install-packages \
    scripts/run-tests scripts/bench/run scripts/bench/genomes scripts/bench/check-corpus scripts/bench/count-work \
    scripts/bench/*.bash \
    scripts/refresh-examples tests/*.bash tests/*.bats tests/files/regenerate \
    tests/on-slurm tests/support/replay tests/support/second-reader)
MANUALS := $(wildcard man/*.[1357])
DATA_FILES := scripts/lzbwt.mk $(wildcard scripts/*.smk) scripts/lzbwt.gp $(wildcard formats/*.md formats/*/*.md)

LIBRARY := $(BUILD)/libinternal.a
TOOLS := $(TOOL_NAMES:%=$(BUILD)/bin/%)
PUBLIC_OBJECTS := $(PUBLIC_SOURCES:%.c=$(BUILD)/public/%.o)
PUBLIC_LIBRARIES := $(BUILD)/lib/liblzbwt.a $(BUILD)/lib/$(SONAME)
STATIC_LIBRARY := $(BUILD)/static/libinternal.a
STATIC_TOOLS := $(TOOL_NAMES:%=$(BUILD)/static/bin/%)
BENCH_PROGRAMS := $(BENCH_SOURCES:scripts/bench/%.c=$(BUILD)/bench/%)
TEST_PROGRAMS := $(TEST_SOURCES:tests/unit/%.c=$(BUILD)/tests/%)

.PHONY: all test-programs bench-programs mocks sanitized thread-sanitized test-builds check \
    lint lint-format lint-layout lint-calls lint-shell lint-manuals typecheck install uninstall \
    clean dist
.PHONY: new-choice can-build static typecheck-ports $(PORT_COMPILERS:%=typecheck-%)
.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

all: $(TOOLS) $(PUBLIC_LIBRARIES)

# Fails unless the compiler and all that `all` cannot do without are there.
NEEDED_HEADERS = zstd.h lzma.h bzlib.h xxhash.h $(if $(filter zlib,$(CHOSEN)),zlib.h)
can-build:
	@test '$(call links,$(NEEDED_HEADERS),0,$(LIBRARIES))' = yes

$(BUILD)/objects/%.o: %.c GNUmakefile
	@mkdir -p $(@D)
	$(CC) $(DIALECT) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# The files' times do not show that a library has come or gone, so the choice is kept beside them.
ifneq ($(shell cat $(BUILD)/chosen 2>/dev/null),$(CHOSEN))
$(LIBRARY): new-choice
endif

$(LIBRARY): $(call library_objects_for,$(CHOSEN))
	$(if $(filter zlib,$(CHOSEN)),@echo 'Building without ISA-L: zlib reads gzip more slowly.' >&2)
	$(if $(filter sais,$(CHOSEN)),@echo 'Building without libdivsufsort: SA-IS sorts suffixes more slowly.' >&2)
	rm -f $@
	$(AR) rcs $@ $(filter %.o,$^)
	@echo $(CHOSEN) >$(BUILD)/chosen

$(STATIC_LIBRARY): $(call library_objects_for,$(STAND_INS))
	@mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $^

$(TOOLS): $(BUILD)/bin/%: $$(call objects_of,$$*) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/public/%.o: %.c GNUmakefile
	@mkdir -p $(@D)
	$(CC) $(DIALECT) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fPIC -fvisibility=hidden -fno-lto -MMD -MP -c -o $@ $<

# One object, so that all names but the public ones can be made local.
$(BUILD)/lib/liblzbwt.a: $(PUBLIC_OBJECTS)
	@mkdir -p $(@D)
	$(CC) -r -nostdlib -o $(BUILD)/public/lzbwt.o $^
	$(OBJCOPY) --localize-hidden $(BUILD)/public/lzbwt.o
	rm -f $@
	$(AR) rcs $@ $(BUILD)/public/lzbwt.o

$(BUILD)/lib/$(SONAME): $(PUBLIC_OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared -Wl,-soname,$(SONAME),-z,defs $(CFLAGS) $(LDFLAGS) -o $@ $^

static: $(STATIC_TOOLS)

$(STATIC_TOOLS): $(BUILD)/static/bin/%: $$(call objects_of,$$*) $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(CC) -static -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(STATIC_LIBRARIES)

$(BUILD)/tests/%: $(BUILD)/objects/tests/unit/%.o $(SUPPORT_SOURCES:%.c=$(BUILD)/objects/%.o) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(LIBRARY) $(LIBRARIES)

$(BUILD)/tests/suffix_array_sais: $(BUILD)/objects/common/base/suffix_array_sais.o

$(BUILD)/mocks/%.so: tests/mocks/%.c
	@mkdir -p $(@D)
	$(CC) $(DIALECT) $(WARNINGS) -shared -fPIC -o $@ $<

$(BUILD)/bench/%: $(BUILD)/objects/scripts/bench/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

test-programs: $(TEST_PROGRAMS)

bench-programs: $(BENCH_PROGRAMS)

mocks: $(MOCK_SOURCES:tests/%.c=$(BUILD)/%.so)

# Both have tiny limits, so that small texts reach the wide numbers and fill many tasks.
sanitized:
	$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZERS) -DLZBWT_TINY_LIMITS' all test-programs

thread-sanitized:
	$(MAKE) BUILD=$(BUILD)/thread-sanitized CFLAGS='$(THREAD_SANITIZER) -DLZBWT_TINY_LIMITS' \
	    $(addprefix $(BUILD)/thread-sanitized/bin/,lzparse bwtinduce rlbwt-search rlbwt-align lzbwt-cat mksss bwtround) \
	    $(BUILD)/thread-sanitized/lib/liblzbwt.a

test-builds: all test-programs static bench-programs mocks sanitized thread-sanitized

check: test-builds
	@scripts/run-tests $(BUILD)

include tests/fuzz/rules.mk

lint: lint-format lint-layout lint-calls lint-shell lint-manuals $(ALL_SOURCES:%.c=$(BUILD)/tidy/%.ok)

lint-format:
	clang-format --dry-run --Werror $(ALL_SOURCES) $(HEADERS)

lint-layout:
	scripts/check-layout $(SOURCES) $(filter-out tests/% scripts/%,$(HEADERS))

lint-calls: $(call library_objects_for,$(CHOSEN)) $(TOOL_SOURCES:%.c=$(BUILD)/objects/%.o)
	@scripts/check-calls $^

lint-shell:
	shellcheck --external-sources $(SHELL_SOURCES)

lint-manuals: $(MANUALS)
	$(if $^,mandoc -Tlint -Wwarning $^)

$(BUILD)/tidy/%.ok: %.c $(HEADERS) .clang-tidy
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(DIALECT) $(WARNINGS) -fno-caret-diagnostics
	@touch $@

typecheck:
	$(CC) $(DIALECT) $(WARNINGS) -Werror -fsyntax-only $(SOURCES)

# clang's warnings are part of lint. The libraries' headers are those of this machine.
typecheck-ports: $(PORT_COMPILERS:%=typecheck-%)

$(PORT_COMPILERS:%=typecheck-%): typecheck-%:
	$* $(DIALECT) $(WARNINGS) -Werror -fsyntax-only -idirafter /usr/include \
	    $(filter-out $(call unchosen,$(STAND_INS)),$(SOURCES))

# The folders reach the shell through the environment, where any character stays text.
install uninstall: export BIN = $(DESTDIR)$(bindir)
install uninstall: export DATA = $(DESTDIR)$(datadir)/lzbwt
install uninstall: export COMPLETIONS = $(DESTDIR)$(datadir)/bash-completion/completions
install uninstall: export MAN = $(DESTDIR)$(mandir)
install uninstall: export LIB = $(DESTDIR)$(libdir)
install uninstall: export INCLUDE = $(DESTDIR)$(includedir)
install: export PC_LIB = $(libdir)
install: export PC_INCLUDE = $(includedir)

install: all
	mkdir -p "$$BIN" "$$DATA" "$$LIB/pkgconfig" "$$INCLUDE"
	install -m 644 $(PUBLIC_LIBRARIES) "$$LIB"
	ln -sf $(SONAME) "$$LIB/liblzbwt.so"
	install -m 644 tools/liblzbwt/lzbwt.h "$$INCLUDE"
	{ printf 'libdir=%s\nincludedir=%s\n' "$$PC_LIB" "$$PC_INCLUDE" | sed 's/[^[:alnum:]/=_.+-]/\\&/g' && \
	    printf '\nVersion: %s\n' $(VERSION) && cat tools/liblzbwt/lzbwt.pc.in; } > "$$LIB/pkgconfig/lzbwt.pc"
	chmod 644 "$$LIB/pkgconfig/lzbwt.pc"
	install -m 755 $(TOOLS) "$$BIN"
	install -m 644 $(DATA_FILES) "$$DATA"
	for name in $(TOOL_NAMES); do \
	    install -D -m 644 scripts/completion.bash "$$COMPLETIONS/$$name" || exit; \
	done
	for page in $(notdir $(MANUALS)); do \
	    install -D -m 644 "man/$$page" "$$MAN/man$${page##*.}/$$page" || exit; \
	done

uninstall:
	for name in $(notdir $(PUBLIC_LIBRARIES)) liblzbwt.so pkgconfig/lzbwt.pc; do rm -f "$$LIB/$$name" || exit; done
	rm -f "$$INCLUDE/lzbwt.h"
	for name in $(notdir $(TOOLS)); do rm -f "$$BIN/$$name" "$$COMPLETIONS/$$name" || exit; done
	for name in $(notdir $(DATA_FILES)); do rm -f "$$DATA/$$name" || exit; done
	for page in $(notdir $(MANUALS)); do rm -f "$$MAN/man$${page##*.}/$$page" || exit; done
	[ ! -d "$$DATA" ] || rmdir --ignore-fail-on-non-empty "$$DATA"

# It needs no git, so an unpacked tarball can make one too.
dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/lzbwt-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	    --transform='s,^,lzbwt-$(VERSION)/,S' GNUmakefile tools common formats scripts tests \
	    $(wildcard README.md man .ci .clang-format .clang-tidy .gitignore .shellcheckrc)

clean:
	@! folder=$$(readlink -f $(BUILD)) || case $$(pwd -P)/ in "$${folder%/}"/*) \
	    echo 'BUILD=$(BUILD) holds the sources, so it is not removed' >&2; exit 1 ;; \
	esac
	rm -rf $(BUILD)

-include $(ALL_SOURCES:%.c=$(BUILD)/objects/%.d) $(PUBLIC_OBJECTS:.o=.d)

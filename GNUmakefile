# Builds into $(BUILD). Targets: all, check, lint, typecheck, install, uninstall, clean, dist.

VERSION := 0.1.0

PREFIX ?= /usr/local
prefix ?= $(PREFIX)
bindir ?= $(prefix)/bin
datadir ?= $(prefix)/share
mandir ?= $(datadir)/man

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
DIALECT := -std=c11 -D_GNU_SOURCE -DLZBWT_VERSION='"$(VERSION)"' -I. -pthread
LIBRARIES := -Wl,--as-needed -lzstd -lz -ldivsufsort -ldivsufsort64 -lm
SANITIZERS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

LIBRARY_SOURCES := $(wildcard common/*/*.c formats/*.c)
TOOL_SOURCES := $(wildcard tools/*.c)
TEST_SOURCES := $(wildcard tests/unit/*.c)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
SOURCES := $(LIBRARY_SOURCES) $(TOOL_SOURCES)
ALL_SOURCES := $(SOURCES) $(TEST_SOURCES) $(SUPPORT_SOURCES)

LIBRARY := $(BUILD)/liblzbwt.a
TOOLS := $(TOOL_SOURCES:tools/%.c=$(BUILD)/bin/%)
TEST_PROGRAMS := $(TEST_SOURCES:tests/unit/%.c=$(BUILD)/tests/%)

.PHONY: all test-programs sanitized typecheck clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS)

$(BUILD)/objects/%.o: %.c GNUmakefile
	@mkdir -p $(@D)
	$(CC) $(DIALECT) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(LIBRARY): $(LIBRARY_SOURCES:%.c=$(BUILD)/objects/%.o)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/objects/tools/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/tests/%: $(BUILD)/objects/tests/unit/%.o $(SUPPORT_SOURCES:%.c=$(BUILD)/objects/%.o) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

test-programs: $(TEST_PROGRAMS)

sanitized:
	$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZERS)' all test-programs

typecheck:
	$(CC) $(DIALECT) $(WARNINGS) -Werror -fsyntax-only $(SOURCES)

clean:
	rm -rf $(BUILD)

-include $(ALL_SOURCES:%.c=$(BUILD)/objects/%.d)

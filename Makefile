# Every target installs what it lacks, and says so: see scripts/need.sh.
PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
export PATH := $(CURDIR)/bin/tools:$(PATH)
export GOTOOLCHAIN := auto

# The linter has run vet. One more package than there are cores is tested at once, since some mostly wait.
TEST = go test -timeout 30m -vet=off
SLOTS = $(shell expr $$(getconf _NPROCESSORS_ONLN) + 1)

.PHONY: build run test race-window race-solvers lint mutate bench bench-cut install package check-release clean

build:
	@scripts/need.sh go window
	go build -o bin/greenup .

run:
ifeq ($(shell uname -s)$(DISPLAY),Linux)
	@scripts/need.sh go
	@echo "There is no display, so the demo is solved into out/."
	CGO_ENABLED=0 go build -o bin/greenup-cli .
	@mkdir -p out
	bin/greenup-cli solve -o out/demo.geojson -o out/demo.png
else
	@$(MAKE) --no-print-directory build
	bin/greenup
endif

lint:
	@scripts/need.sh go window lint
	golangci-lint fmt --diff
	golangci-lint run
	go build ./...
	CGO_ENABLED=0 go build -o /dev/null .

test: lint
	@scripts/need.sh judges
	$(TEST) -count=1 -p $(SLOTS) ./...
	@$(MAKE) --no-print-directory -j2 race-window race-solvers

# The solvers' inner loops are slow under the race detector, so they are watched once, and not again behind the window.
race-window:
	$(TEST) -race -short -gcflags='greenup/solve/internal/...=-race=false' ./app/internal/ui ./app/internal/learn ./canvas/mapview

race-solvers:
	$(TEST) -race -short ./solve/optimize

# For example: make mutate SEED=7 COUNT=40 PACKAGES=./canvas/...
mutate:
	@scripts/need.sh go window judges
	go run ./internal/testkit/mutate -seed $(or $(SEED),1) -count $(or $(COUNT),100) $(PACKAGES)

bench:
	@scripts/need.sh go judges
	CGO_ENABLED=0 go build -o bin/greenup-cli .
	go run ./bench -greenup bin/greenup-cli $(BENCHFLAGS)

bench-cut:
	@scripts/need.sh go boost
	go run ./bench/cut

install: build
	scripts/stage.sh "$(DESTDIR)$(PREFIX)"
	@echo "Installed $(PREFIX)/bin/greenup"

package: build
	@scripts/need.sh windows
	scripts/package.sh

check-release: package
	@scripts/need.sh release
	scripts/check-linux.sh
	scripts/check-windows.sh

clean:
	rm -rf bin dist out

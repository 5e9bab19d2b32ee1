# shellcheck shell=bash
# Installs what the other scripts need. They source this from the top of the checkout.

# The Python environment of the tests, which find it by the same rule.
VENV=${RECOGEN_VENV:-$HOME/.cache/recogen/venv}

step() {
    printf '\n== %s\n' "$*" >&2
}

# Exits as recogen does when an external tool is missing.
give_up() {
    printf '%s\n' "error: $1" "${@:2}" >&2
    exit 3
}

have() {
    command -v "$1" >/dev/null
}

have_tool() {
    case $1 in
        # Debian ships venv and libpython, which cocotb loads, apart from the interpreter.
        python3)
            python3 -c 'import ensurepip, venv' 2>/dev/null &&
                { [[ $(command -v python3) != /usr/bin/python3 ]] || have python3-config; }
            ;;
        *) have "$1" ;;
    esac
}

debian_packages() {
    case $1 in
        cc) echo gcc libc6-dev ;;
        icepack) echo fpga-icestorm ;;
        python3) echo python3-venv python3-dev ;;
        riscv64-linux-gnu-gcc) echo gcc-riscv64-linux-gnu ;;
        tclsh) echo tcl ;;
        xz) echo xz-utils ;;
        /usr/bin/time) echo time ;;
        *) echo "$1" ;;
    esac
}

# need_tools COMMAND...: installs with apt those that are not on the PATH.
need_tools() {
    local tool names missing=() packages=()
    for tool in "$@"; do
        if ! have_tool "$tool"; then
            missing+=("$tool")
            read -ra names <<<"$(debian_packages "$tool")"
            packages+=("${names[@]}")
        fi
    done
    ((${#missing[@]})) || return 0

    have apt-get || give_up "missing: ${missing[*]}" \
        "Install them with your package manager; Debian calls them: ${packages[*]}" \
        "YosysHQ's OSS CAD Suite has all the FPGA tools in one archive."

    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
    local by_hand="As root, run: apt-get update && apt-get install ${packages[*]}"
    if ((EUID != 0)); then
        have sudo || give_up "missing: ${missing[*]}" "$by_hand"
        apt=(sudo "${apt[@]}")
    fi
    step "installing ${packages[*]}"
    # One unreachable third-party source fails the update, and need not stop the install.
    "${apt[@]}" update >&2 || true
    "${apt[@]}" install -y --no-install-recommends "${packages[@]}" >&2 ||
        give_up "apt could not install ${packages[*]}" "$by_hand"
}

need_rust() {
    # A shell that was open while rustup ran does not have it on its PATH yet.
    have cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    have cargo || give_up "missing: cargo" "Install Rust with rustup."
}

need_rust_linters() {
    local component
    for component in rustfmt clippy; do
        cargo "${component#rust}" --version &>/dev/null && continue
        have rustup || give_up "missing: $component" "Install it the way that you installed Rust."
        step "installing $component"
        rustup component add "$component" || give_up "rustup could not install $component"
    done
}

# Brings $VENV in line with tests/requirements.txt.
need_venv() {
    local wanted=tests/requirements.txt installed=$VENV/recogen-requirements.txt
    # The interpreter is a link, which an upgrade of the system's Python can break.
    cmp -s "$wanted" "$installed" && "$VENV/bin/python" -c 'import cocotb' 2>/dev/null && return

    step "installing Python packages in $VENV"
    rm -f "$installed"
    "$VENV/bin/python" -m pip --version &>/dev/null || python3 -m venv "$VENV" ||
        give_up "cannot make a Python environment in $VENV" "Set RECOGEN_VENV to another folder."
    "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check -r "$wanted" ||
        give_up "pip could not install $wanted"
    cp "$wanted" "$installed"
}

# The checkout's own build, wherever Cargo is set to keep it.
recogen() {
    cargo run --quiet --locked --bin recogen -- "$@"
}

"""Drives a loader with cocotbext-axi's memory and AXI4-Lite master.

FILES names a folder with `file`, which is compressed, and its payload after a move, `moved.bin`.
"""

import itertools
import logging
import os
import random
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiRamRead, AxiReadBus

FILE, MOVED = (Path(os.environ["FILES"], name).read_bytes() for name in ("file", "moved.bin"))
# The file straddles a 4 kB boundary, which the memory model lets no burst cross.
BASE = 0x1000 - 52
CONTROL, STATUS, INTERRUPT, ADDRESS, LENGTH = 0x00, 0x04, 0x08, 0x18, 0x1C
OFFSET, COLUMNS, ROWS = 0x20, 0x24, 0x28
DONE, READ_ERROR = 0x00A, 0x60C
TIME_LIMIT = {"timeout_time": 500, "timeout_unit": "us"}


class Memory(AxiRamRead):
    broken = None

    async def _read(self, address, length):
        if address == self.broken:
            raise OSError("the model answers this with SLVERR")
        return await super()._read(address, length)


async def start(dut):
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
    dut.rst.value = 1
    Clock(dut.clk, 10, unit="ns").start(start_high=False)
    await ClockCycles(dut.clk, 2)
    memory = Memory(AxiReadBus.from_prefix(dut, "m_axi"), dut.clk, dut.rst, size=0x4000)
    memory.write(BASE, FILE)
    for channel in (memory.ar_channel, memory.r_channel):
        channel.set_pause_generator(random.random() < 0.4 for _ in itertools.count())
    bus = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axi"), dut.clk, dut.rst)
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    await ClockCycles(dut.clk, 20)
    settings = {ADDRESS: BASE, LENGTH: len(FILE), INTERRUPT: 1}
    settings |= {OFFSET: 0x0001FFFE, COLUMNS: 0x001E001E, ROWS: 0x00010001}
    for register, value in settings.items():
        await bus.write_dword(register, value)
    return memory, bus


async def load(dut, bus):
    """Moves the file into region 1. Gives STATUS, and the bytes that the ICAP was given."""
    icap, written = dut.port.icap, bytearray()
    await bus.write_dword(STATUS, 8)
    await bus.write_dword(CONTROL, 0x105)
    while not dut.irq.value:
        await RisingEdge(dut.clk)
        if not icap.CSIB.value and not icap.RDWRB.value:
            assert dut.decouple.value == 2
            written += int(str(icap.I.value)[::-1], 2).to_bytes(4, "little")
    return await bus.read_dword(STATUS), bytes(written)


@cocotb.test(**TIME_LIMIT)
async def a_file_is_read_and_moved(dut):
    _, bus = await start(dut)
    assert await load(dut, bus) == (DONE, MOVED)
    assert dut.decouple.value == 0


@cocotb.test(**TIME_LIMIT)
async def a_read_error_keeps_the_region_decoupled(dut):
    memory, bus = await start(dut)
    memory.broken = BASE + len(FILE) // 8 * 4
    assert (await load(dut, bus))[0] == READ_ERROR
    assert dut.decouple.value == 2
    memory.broken = None
    assert await load(dut, bus) == (DONE, MOVED)
    assert dut.decouple.value == 0

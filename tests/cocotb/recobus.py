"""Drives tests/verilog/recobus_system.v with cocotbext-wishbone or cocotbext-axi, as PORT says."""

import itertools
import logging
import os
import random

import cocotb
from cocotb.clock import Clock
from cocotb.simtime import get_sim_time
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiResp
from cocotbext.wishbone.driver import WBOp, WishboneMaster

PORT = os.environ["PORT"]
TIME_LIMIT = {"timeout_time": 200, "timeout_unit": "us"}
POSITION, SHIFT0, SHIFT1, ARM, LOCK = (0xF00 + at for at in (0x04, 0x20, 0x28, 0x30, 0x38))
WIDE, NARROW, EMPTY = 0x300, 0xA00, 0x500
LINE = 2


class Wishbone:
    """A read gives None, and a write False, on a bus error."""

    def __init__(self, dut):
        pins = {name: f"{name}_i" for name in ("cyc", "stb", "we", "adr", "sel")}
        pins |= {"datwr": "dat_i", "datrd": "dat_o", "ack": "ack_o", "err": "err_o"}
        if PORT == "wishbone":
            pins["stall"] = "stall_o"
        self.master = WishboneMaster(dut, "wb", dut.clk, timeout=40, signals_dict=pins)

    async def write(self, address, data):
        lane = address % 4
        value, mask = int.from_bytes(data, "little"), (1 << len(data)) - 1
        [reply] = await self.master.send_cycle([WBOp(address, value << 8 * lane, sel=mask << lane)])
        return reply.ack == 1

    async def read(self, address):
        [reply] = await self.master.send_cycle([WBOp(address)])
        return int(reply.datrd).to_bytes(4, "little") if reply.ack == 1 else None


class AxiLite:
    def __init__(self, dut):
        self.master = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axi"), dut.clk, dut.rst)

    def pause(self, share):
        writes, reads = self.master.write_if, self.master.read_if
        requests = (writes.aw_channel, writes.w_channel, reads.ar_channel)
        for channel in (*requests, writes.b_channel, reads.r_channel):
            channel.set_pause_generator(random.random() < share for _ in itertools.count())

    async def write(self, address, data):
        reply = await self.master.write(address, data)
        assert reply.resp in (AxiResp.OKAY, AxiResp.SLVERR)
        return reply.resp == AxiResp.OKAY

    async def read(self, address):
        reply = await self.master.read(address, 4)
        assert reply.resp in (AxiResp.OKAY, AxiResp.SLVERR)
        return reply.data if reply.resp == AxiResp.OKAY else None


def word(value):
    return value.to_bytes(4, "little")


async def configure(port, first, slots, base, line=None):
    mask = word((1 << slots) - 1 << first)
    assert await port.write(POSITION, word(first % 2 << 8 | base >> 8))
    for entry in (line, base >> 8):
        for bit in reversed(range(16)):
            assert await port.write(SHIFT1 if bit == entry else SHIFT0, mask)
    assert await port.write(LOCK, mask)


async def start(dut):
    logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
    dut.rst.value, dut.first.value = 1, 0
    Clock(dut.clk, 10, unit="ns").start(start_high=False)
    await ClockCycles(dut.clk, 2)
    port = AxiLite(dut) if PORT == "axi4-lite" else Wishbone(dut)
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    await configure(port, 0, 2, WIDE, LINE)
    await configure(port, 3, 1, NARROW)
    return port


async def exercise(port, base, width, rounds=12):
    """Checks a module that is fresh from reset, and whose slots carry `width` bytes of a read."""
    memory = bytearray(16)
    for _ in range(rounds):
        at = random.randrange(16)
        data = random.randbytes(random.randint(1, 4 - at % 4))
        assert await port.write(base + at, data)
        memory[at : at + len(data)] = data
        for start in (at & ~3, random.randrange(0, 16, 4)):
            assert await port.read(base + start) == memory[start : start + width].ljust(4, b"\0")


async def refused(port, base, rounds=1):
    for _ in range(rounds):
        assert await port.read(base) is None
        assert not await port.write(base, word(1))


@cocotb.test(**TIME_LIMIT)
async def a_module_moves(dut):
    port = await start(dut)
    await exercise(port, WIDE, 4)
    await refused(port, EMPTY)

    assert await port.write(ARM, word(0b111))
    await refused(port, WIDE)
    dut.first.value = 1
    await exercise(port, NARROW, 2)
    await configure(port, 1, 2, WIDE, LINE)
    await exercise(port, WIDE, 4)

    for level in (1, 0):
        assert await port.write(WIDE + 12, word(level))
        await ClockCycles(dut.clk, 6)
        assert dut.interrupts.value == level << LINE
        assert await port.read(POSITION) == word(level << LINE)


if PORT == "axi4-lite":

    @cocotb.test(**TIME_LIMIT)
    async def channels_pause_independently(dut):
        port = await start(dut)
        port.pause(0.6)
        jobs = [exercise(port, WIDE, 4, 60), exercise(port, NARROW, 2, 60)]
        jobs += [refused(port, EMPTY, 4) for _ in range(4)]
        for task in [cocotb.start_soon(job) for job in jobs]:
            await task

    @cocotb.test(**TIME_LIMIT)
    async def reads_and_writes_share_one_transfer_a_clock(dut):
        port = await start(dut)

        async def cycles(transfer):
            began = get_sim_time("ns")
            assert (await transfer).resp == AxiResp.OKAY
            return (get_sim_time("ns") - began) / 10

        def burst():
            return [port.master.read(WIDE, 256), port.master.write(WIDE, bytes(256))]

        for transfer in burst():
            assert await cycles(transfer) <= 64 + 6
        for task in [cocotb.start_soon(cycles(transfer)) for transfer in burst()]:
            assert 128 - 6 <= await task <= 128 + 6

    @cocotb.test(**TIME_LIMIT)
    async def a_blocked_write_channel_holds_up_no_read(dut):
        port = await start(dut)
        for channel in (port.master.write_if.w_channel, port.master.write_if.b_channel):
            channel.pause = True
            writing = cocotb.start_soon(port.write(WIDE, bytes(32)))
            await ClockCycles(dut.clk, 10)
            for _ in range(8):
                assert await port.read(NARROW) == word(0)
            assert not writing.done()
            channel.pause = False
            assert await writing

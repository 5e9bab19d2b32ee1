"""Drives a checked decompressor with cocotbext-axi's stream models.

STREAMS names a folder of pairs: N.payload, and N.compressed made from it. The first is the longest.
"""

import itertools
import logging
import os
import random
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource

STREAMS = [
    (path.with_suffix(".compressed").read_bytes(), path.read_bytes())
    for path in sorted(Path(os.environ["STREAMS"]).glob("*.payload"))
]
TIME_LIMIT = {"timeout_time": 200, "timeout_unit": "us"}


class Bench:
    def __init__(self, dut):
        self.dut = dut
        self.source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.rst)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.rst)
        # `error` as it stood at the last beat of each output frame.
        self.errors = []

    @classmethod
    async def start(cls, dut, source_pauses, sink_pauses):
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.WARNING)
        dut.rst.value = 1
        Clock(dut.clk, 10, unit="ns").start(start_high=False)
        await ClockCycles(dut.clk, 2)
        bench = cls(dut)
        bench.source.set_pause_generator(pauses(source_pauses))
        bench.sink.set_pause_generator(pauses(sink_pauses))
        await ClockCycles(dut.clk, 2)
        dut.rst.value = 0
        cocotb.start_soon(bench.watch_error())
        return bench

    async def watch_error(self):
        dut = self.dut
        while True:
            await RisingEdge(dut.clk)
            if dut.m_axis_tvalid.value and dut.m_axis_tready.value and dut.m_axis_tlast.value:
                self.errors.append(bool(dut.error.value))

    async def receive(self):
        """The next frame, less the bytes that tkeep drops, and whether it ended in error."""
        frame = await self.sink.recv()
        await RisingEdge(self.dut.clk)
        return bytes(frame.tdata), self.errors.pop(0)

    async def expect_silence(self):
        await self.source.wait()
        await ClockCycles(self.dut.clk, 20)
        assert self.sink.empty() and self.sink.idle(), "output that no stream accounts for"


def pauses(share):
    return (random.random() < share for _ in itertools.count())


def flip(stream, index):
    return stream[:index] + bytes([stream[index] ^ 0x10]) + stream[index + 1 :]


@cocotb.test(**TIME_LIMIT)
@cocotb.parametrize((("source_pauses", "sink_pauses"), [(0, 0), (0.7, 0.2), (0.2, 0.7)]))
async def back_to_back(dut, source_pauses, sink_pauses):
    bench = await Bench.start(dut, source_pauses, sink_pauses)
    for compressed, _ in STREAMS:
        await bench.source.send(compressed)
    for _, payload in STREAMS:
        assert await bench.receive() == (payload, False)
    await bench.expect_silence()


@cocotb.test(**TIME_LIMIT)
async def damaged_body(dut):
    bench = await Bench.start(dut, 0.3, 0.3)
    (long, payload), (good, good_payload) = STREAMS[:2]
    middle = len(long) // 8 * 4
    header_bytes = int.from_bytes(long[6:8], "little")
    # With one literal changed, the codes are still sound and only the CRC can tell.
    literal = long.find(payload[:1], header_bytes)
    flipped = flip(long, literal if literal > 0 else middle)
    # The first is cut before anything in the core has been loaded.
    for damaged in (long[: header_bytes + 4], flipped, long[:middle], long[:-4]):
        await bench.source.send(damaged)
        await bench.source.send(good)
        output, error = await bench.receive()
        assert output != payload and error, "damage went unreported"
        assert await bench.receive() == (good_payload, False)
    await bench.expect_silence()


@cocotb.test(**TIME_LIMIT)
async def damaged_header(dut):
    bench = await Bench.start(dut, 0.3, 0.3)
    good, payload = STREAMS[1]
    for damaged in (flip(good, 0), flip(good, 5), good[:8]):
        await bench.source.send(damaged)
        await bench.expect_silence()
        assert dut.error.value, "damage went unreported"
        await bench.source.send(good)
        assert await bench.receive() == (payload, False)

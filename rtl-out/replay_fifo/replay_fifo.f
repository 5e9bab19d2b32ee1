rtl/replay_fifo.v

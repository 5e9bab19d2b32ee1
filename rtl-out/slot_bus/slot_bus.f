rtl/slot_bus.v
rtl/slot_bus__controller.v
rtl/slot_bus__fabric.v
rtl/slot_bus__link.v
rtl/slot_bus__table.v
rtl/slot_bus__tile.v

/* Talks to a module before and after it moves, through the generated header. */
#include "soc_bus.h"

#define BASE 0x10000000u
/* The test bench's registers. */
#define LOAD (*(volatile uint32_t *)0x20000000u)   /* Loads the module at this slot */
#define FAILED (*(volatile uint32_t *)0x20000004u) /* The last transfer ended in a bus error */
#define PRINT (*(volatile uint32_t *)0x20000008u)

static void load(const struct soc_bus_module *module)
{
#ifdef SOC_BUS_ARM
    soc_bus_isolate(BASE, module);
#endif
    LOAD = (uint32_t)module->first_slot;
}

static void talk(int address, uint32_t value)
{
    volatile uint32_t *registers = (volatile uint32_t *)(BASE + SOC_BUS_MODULE(address));
    registers[1] = value;
    ((volatile uint8_t *)registers)[5] = 0xee;
    value = registers[1];
    PRINT = FAILED ? 0xdead : value;
}

int main(void)
{
    struct soc_bus_module blank = soc_bus_at(0, SOC_BUS_SLOTS, SOC_BUS_NONE);
    struct soc_bus_module module = soc_bus_at(0, 2, 5);
    module.multicast = 9;
    module.interrupt = 2;
    soc_bus_configure(BASE, &blank);

    for (module.first_slot = 0; module.first_slot <= 3; module.first_slot += 3) {
        load(&module);
        talk(5, 0);
        PRINT = (uint32_t)soc_bus_configure(BASE, &module);
        talk(5, 0x12345678);
        talk(9, 0xcafef00d);
        talk(6, 0);
        ((volatile uint32_t *)(BASE + SOC_BUS_MODULE(5)))[3] = 1;
        while (!soc_bus_interrupts(BASE)) {}
        PRINT = soc_bus_interrupts(BASE);

        struct soc_bus_module vacated = soc_bus_at(module.first_slot, 2, SOC_BUS_NONE);
        load(&vacated);
        soc_bus_configure(BASE, &vacated);
    }
    module.first_slot = SOC_BUS_SLOTS - 1;
    PRINT = (uint32_t)soc_bus_configure(BASE, &module);
    __builtin_trap();
}

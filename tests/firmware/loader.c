/* Runs the loader's driver on plain memory. */
#include <assert.h>

#include "pr.h"

int main(void)
{
    uint32_t words[16] = {0};
    struct pr_origin origin = {28, 29, 1, 2};

    pr_set_file(words, 0x10000000, 1234);
    pr_enable_interrupt(words, 7);
    pr_start_moved(words, 1, origin, -8, -1);
    assert(words[0x18 / 4] == 0x10000000 && words[0x1c / 4] == 1234 && words[0x08 / 4] == 1);
    assert(words[0x20 / 4] == 0xfffffff8 && words[0x24 / 4] == 0x001d001c);
    assert(words[0x28 / 4] == 0x00020001 && words[0] == 0x105);

    pr_start(words, 0);
    assert(words[0] == 1);
    pr_cancel(words);
    assert(words[0] == 2);

    words[1] = 0xa0c;
    assert(!pr_busy(words) && pr_wait(words) == PR_CAUSE_TARGET && words[1] == 8);
    words[1] = 0x00a;
    assert(pr_wait(words) == PR_CAUSE_NONE);
    words[1] = 0;
    assert(pr_wait(words) == PR_CAUSE_CANCELLED);
    return 0;
}

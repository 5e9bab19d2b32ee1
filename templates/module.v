<@ purpose @>
<@ banner @>
`default_nettype none

<@ module @>

`default_nettype wire

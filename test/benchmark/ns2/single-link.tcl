# SPDX-License-Identifier: GPL-2.0-only
#
# ns-2's Queue/JoBS on one link, under four Poisson classes of 500-byte packets.
#
# ns single-link.tcl RUN BITS_PER_S BUFFER SECONDS LOADS DELAY_RATIOS LOSS_RATIOS DELAY_BOUNDS \
#     LOSS_BOUNDS ?TRACE?
#
# Each list has four entries, with -1 for none. A ratio stands at the better class of its pair,
# and a last entry of 1 ties class 4 to class 3.

lassign $argv run bitRate buffer seconds loads delayRatios lossRatios delayBounds lossBounds trace

set packetBytes 500
set ns [new Simulator]
$defaultRNG seed $run

Queue/JoBS set drop_front_ false
Queue/JoBS set trace_hop_ false
Queue/JoBS set adc_resolution_type_ 0
Queue/JoBS set shared_buffer_ 1
Queue/JoBS set mean_pkt_size_ [expr 8 * $packetBytes]

set sender [$ns node]
set receiver [$ns node]
$ns simplex-link $sender $receiver $bitRate 1ms JoBS
$ns simplex-link $receiver $sender $bitRate 1ms DropTail
$ns queue-limit $sender $receiver $buffer

set link [$ns link $sender $receiver]
set queue [$link queue]
$queue init-rdcs {*}$delayRatios
$queue init-rlcs {*}$lossRatios
$queue init-adcs {*}$delayBounds
$queue init-alcs {*}$lossBounds
$queue init-arcs -1 -1 -1 -1
$queue trace-file null
$queue link [$link link]
$queue sampling-period 1
$queue id 1
$queue initialize

if {$trace ne ""} {
    $ns trace-queue $sender $receiver [open $trace w]
}

set sink [new Agent/Null]
$ns attach-agent $receiver $sink
set class 0
foreach load $loads {
    set agent [new Agent/UDP]
    $agent set fid_ [incr class]
    $agent set prio_ $class
    $ns attach-agent $sender $agent
    $ns connect $agent $sink

    # Bursts of one packet, sent in no time, with exponential pauses between them.
    set source [new Application/Traffic/Exponential]
    $source set packetSize_ $packetBytes
    $source set burst_time_ 0
    $source set idle_time_ [expr 8.0 * $packetBytes / ($load * $bitRate)]
    $source set rate_ 1e15
    $source attach-agent $agent
    $ns at 0 "$source start"
}

$ns at $seconds "$ns flush-trace; exit 0"
$ns run

// SPDX-License-Identifier: GPL-2.0-only

#ifndef ECN_PAPER_TCP_H
#define ECN_PAPER_TCP_H

namespace ns3
{

/**
 * Sets ns-3's default attributes so that TCP behaves like that of the ECN paper, which is ns-2's:
 * NewReno with ECN, 500-byte packets, an ACK for each, and a window that can shrink to one.
 *
 * Call it before the internet stack is installed, and before CommandLine::Parse if the command
 * line is to outrank it.
 */
void UseEcnPaperTcp();

} // namespace ns3

#endif // ECN_PAPER_TCP_H

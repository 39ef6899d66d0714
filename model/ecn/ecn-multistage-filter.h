// SPDX-License-Identifier: GPL-2.0-only

#ifndef ECN_MULTISTAGE_FILTER_H
#define ECN_MULTISTAGE_FILTER_H

#include <cstdint>
#include <vector>

namespace ns3::detail
{

/**
 * Finds the flows that have sent a threshold's worth of bytes, in memory of a fixed size. From
 * Estan and Varghese, "New directions in traffic measurement and accounting".
 *
 * Each stage hashes flows into its own buckets, which count bytes. A bucket holds at least what
 * one of its flows has put there, so a large flow always passes; a small one passes only if it
 * shares a bucket with much other traffic in every stage.
 */
class MultistageFilter
{
  public:
    /**
     * \param stages at least one
     * \param buckets per stage, at least one
     * \param parallel whether every stage sees every packet, or only what the one before passes
     */
    explicit MultistageFilter(uint32_t stages = 1, uint32_t buckets = 1, bool parallel = false);

    /// Empties the buckets, and sets the threshold M.
    void Reset(double thresholdBytes);

    /// Counts a packet. \return whether its flow passes
    bool Add(uint64_t flow, uint32_t bytes);

  private:
    bool AddSerial(uint64_t flow, uint32_t bytes);
    bool AddParallel(uint64_t flow, uint32_t bytes);
    uint64_t& Bucket(uint32_t stage, uint64_t flow);

    uint32_t m_stages;
    uint32_t m_buckets;
    bool m_parallel;
    double m_thresholdBytes = 0;
    std::vector<uint64_t> m_bytes; //!< By stage, then bucket
};

} // namespace ns3::detail

#endif // ECN_MULTISTAGE_FILTER_H

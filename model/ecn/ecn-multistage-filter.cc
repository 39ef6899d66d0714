// SPDX-License-Identifier: GPL-2.0-only

#include "ecn-multistage-filter.h"

#include "ecn-segment.h"

#include <algorithm>

namespace ns3::detail
{

MultistageFilter::MultistageFilter(uint32_t stages, uint32_t buckets, bool parallel)
    : m_stages(stages),
      m_buckets(buckets),
      m_parallel(parallel),
      m_bytes(std::size_t{stages} * buckets)
{
}

void
MultistageFilter::Reset(double thresholdBytes)
{
    m_thresholdBytes = thresholdBytes;
    std::fill(m_bytes.begin(), m_bytes.end(), 0);
}

bool
MultistageFilter::Add(uint64_t flow, uint32_t bytes)
{
    return m_parallel ? AddParallel(flow, bytes) : AddSerial(flow, bytes);
}

bool
MultistageFilter::AddSerial(uint64_t flow, uint32_t bytes)
{
    // A stage holds back less than M / stages of a flow, so all together hold back less than M.
    for (uint32_t stage = 0; stage < m_stages; stage++)
    {
        if ((Bucket(stage, flow) += bytes) * m_stages < m_thresholdBytes)
        {
            return false;
        }
    }
    return true;
}

bool
MultistageFilter::AddParallel(uint64_t flow, uint32_t bytes)
{
    // The flow has sent no more than its smallest bucket holds, so no bucket need rise above that.
    uint64_t atMost = UINT64_MAX;
    for (uint32_t stage = 0; stage < m_stages; stage++)
    {
        atMost = std::min(atMost, Bucket(stage, flow) + bytes);
    }
    for (uint32_t stage = 0; stage < m_stages; stage++)
    {
        uint64_t& bucket = Bucket(stage, flow);
        bucket = std::max(bucket, atMost);
    }
    return atMost >= m_thresholdBytes;
}

uint64_t&
MultistageFilter::Bucket(uint32_t stage, uint64_t flow)
{
    const uint64_t hash = Scramble(flow ^ uint64_t{stage + 1} << 48) >> 32;
    return m_bytes[std::size_t{stage} * m_buckets + (hash * m_buckets >> 32)];
}

} // namespace ns3::detail

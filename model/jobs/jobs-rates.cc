// SPDX-License-Identifier: GPL-2.0-only

#include "jobs-rates.h"

#include "ns3/qos-service.h"

#include <array>
#include <cmath>

namespace ns3::detail
{
namespace
{

/**
 * Lets share(free classes, capacity) set the rates, holds at their floor the classes that it left
 * below, and repeats with the rest.
 */
template <typename Share>
void
ShareAboveFloors(JobsGroup& group, Share share)
{
    std::array<JobsClass*, QosService::MAX_CLASSES> free;
    std::size_t count = 0;
    for (JobsClass& c : group)
    {
        free[count++] = &c;
    }
    double capacity = group.capacity;
    for (std::size_t before = 0; count != before && count != 0;)
    {
        share(free.data(), count, capacity);
        before = count;
        count = 0;
        for (std::size_t k = 0; k < before; k++)
        {
            if (free[k]->rate >= free[k]->floor)
            {
                free[count++] = free[k];
                continue;
            }
            free[k]->rate = free[k]->floor;
            capacity -= free[k]->floor;
        }
    }
}

void
Scale(JobsClass** classes, std::size_t count, double capacity)
{
    double sum = 0;
    for (std::size_t k = 0; k < count; k++)
    {
        sum += classes[k]->rate;
    }
    const double scale = capacity / sum;
    for (std::size_t k = 0; k < count; k++)
    {
        classes[k]->rate *= scale;
    }
}

/// With a_i = B_i / 2 m_i and w_i = W_i / m_i, finds D such that the sum of a_i / (D - w_i) fits.
void
FindRoot(JobsClass** classes, std::size_t count, double capacity, double now)
{
    std::array<double, QosService::MAX_CLASSES> a;
    std::array<double, QosService::MAX_CLASSES> w;
    double longest = 0;
    for (std::size_t k = 0; k < count; k++)
    {
        const QosBacklog& backlog = *classes[k]->backlog;
        const double perFactor = 1 / classes[k]->delayFactor;
        a[k] = backlog.GetWireBytes() * perFactor / 2;
        w[k] = backlog.GetWaitSum(now) * perFactor / backlog.GetWireBytes();
        longest = std::max(longest, w[k]);
    }
    // Counting from the longest wait keeps D - w_i accurate. No class can have more than all the
    // capacity, which gives a D at or below the root.
    double d = 0;
    for (std::size_t k = 0; k < count; k++)
    {
        w[k] -= longest;
        d = std::max(d, w[k] + a[k] / capacity);
    }
    // Newton's method on 1 / sum. That is concave and nearly straight, so few steps are needed and
    // none overshoots.
    const int mostSteps = 30;
    for (int step = 0; step < mostSteps; step++)
    {
        double sum = 0;
        double slope = 0;
        for (std::size_t k = 0; k < count; k++)
        {
            const double inverse = 1 / (d - w[k]);
            classes[k]->rate = a[k] * inverse;
            sum += classes[k]->rate;
            slope += classes[k]->rate * inverse;
        }
        if (sum < capacity * (1 + 1e-5))
        {
            break;
        }
        d += sum * (sum - capacity) / (slope * capacity);
    }
    Scale(classes, count, capacity);
}

} // namespace

void
FitRates(JobsGroup& group)
{
    for (JobsClass& c : group)
    {
        c.rate = c.rate > 1e-100 && c.rate < 1e100 ? c.rate : c.floor;
    }
    ShareAboveFloors(group, Scale);
}

double
DelayRatioError(const JobsGroup& group)
{
    double error = 0;
    double previous = group.first->GetProjectedDelay(group.now) / group.first->delayFactor;
    for (const JobsClass* c = group.begin() + 1; c != group.end(); c++)
    {
        const double weighted = c->GetProjectedDelay(group.now) / c->delayFactor;
        error = std::max(error, std::abs(weighted / previous - 1));
        previous = weighted;
    }
    return error;
}

void
SolveDelayRatios(JobsGroup& group)
{
    ShareAboveFloors(group, [&group](JobsClass** classes, std::size_t count, double capacity) {
        FindRoot(classes, count, capacity, group.now);
    });
}

} // namespace ns3::detail

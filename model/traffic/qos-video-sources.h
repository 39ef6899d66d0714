// SPDX-License-Identifier: GPL-2.0-only

#ifndef QOS_VIDEO_SOURCES_H
#define QOS_VIDEO_SOURCES_H

#include "qos-source.h"

#include "ns3/data-rate.h"

#include <string>

/*
 * Video over UDP. A frame is cut into packets of at most packetBytes, their IP length, which are
 * spread evenly over the frame's time.
 */
namespace ns3
{

/**
 * \param meanRate the mean rate of the frames, without any header
 * \param packetBytes the IP length of a full packet
 * \return synthetic MPEG-4: 25 frames a second in groups IBBPBBPBBPBB, in calm and busy scenes
 */
Ptr<QosSource> MakeSyntheticVideo(DataRate meanRate, uint32_t packetBytes = 1000);

/**
 * \param path a text file of frame sizes, as the manual describes it
 * \param framesPerSecond how fast it is played
 * \param packetBytes the IP length of a full packet
 * \return a source that plays the trace in a loop, from a random frame on
 */
Ptr<QosSource> MakeTraceVideo(const std::string& path,
                              double framesPerSecond = 25,
                              uint32_t packetBytes = 1000);

} // namespace ns3

#endif // QOS_VIDEO_SOURCES_H

// Debian's libo3dgc, as the independent reader and writer of mesh streams.
//
//   decode FILE        its numbers, one a line: indices, positions, normals, float and then integer attributes
//   size FILE P N F    the bytes of the smallest stream that the library makes of that mesh, with those bits
//   time FILE RUNS     the milliseconds of its fastest decoding
#define NDEBUG
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include <o3dgc/o3dgcSC3DMCDecoder.h>
#include <o3dgc/o3dgcSC3DMCEncoder.h>

using namespace o3dgc;

struct Mesh {
    IndexedFaceSet<unsigned long> set;
    std::vector<unsigned long> indices;
    std::vector<std::vector<Real>> floats;  // Positions and normals first.
    std::vector<std::vector<long>> integers;

    explicit Mesh(BinaryStream &stream) {
        SC3DMCDecoder<unsigned long> decoder;
        if (decoder.DecodeHeader(set, stream) != O3DGC_OK) exit(1);
        indices.resize(3 * set.GetNCoordIndex());
        set.SetCoordIndex(indices.data());
        set.SetCoord(floats.emplace_back(3 * set.GetNCoord()).data());
        set.SetNormal(floats.emplace_back(3 * set.GetNNormal()).data());
        for (unsigned long at = 0; at < set.GetNumFloatAttributes(); at++) {
            set.SetFloatAttribute(at, floats.emplace_back(set.GetNFloatAttribute(at) * set.GetFloatAttributeDim(at)).data());
        }
        for (unsigned long at = 0; at < set.GetNumIntAttributes(); at++) {
            set.SetIntAttribute(at, integers.emplace_back(set.GetNIntAttribute(at) * set.GetIntAttributeDim(at)).data());
        }
        if (decoder.DecodePlayload(set, stream) != O3DGC_OK) exit(1);
    }

    unsigned long size(char **bits, O3DGCSC3DMCPredictionMode mode, O3DGCSC3DMCPredictionMode for_normals) {
        SC3DMCEncodeParams params;
        params.SetStreamType(O3DGC_STREAM_TYPE_BINARY);
        params.SetCoordQuantBits(atoi(bits[0]));
        params.SetNormalQuantBits(atoi(bits[1]));
        params.SetCoordPredMode(mode);
        params.SetNormalPredMode(for_normals);
        params.SetNumFloatAttributes(set.GetNumFloatAttributes());
        params.SetNumIntAttributes(set.GetNumIntAttributes());
        for (unsigned long at = 0; at < set.GetNumFloatAttributes(); at++) {
            params.SetFloatAttributeQuantBits(at, atoi(bits[2]));
            params.SetFloatAttributePredMode(at, mode);
        }
        for (unsigned long at = 0; at < set.GetNumIntAttributes(); at++) {
            params.SetIntAttributePredMode(at, O3DGC_SC3DMC_DIFFERENTIAL_PREDICTION);
        }
        set.ComputeMinMax(O3DGC_SC3DMC_MAX_SEP_DIM);
        BinaryStream stream;
        SC3DMCEncoder<unsigned long>().Encode(params, set, stream);
        return stream.GetSize();
    }
};

int main(int count, char **args) {
    BinaryStream stream;
    if (count < 3 || stream.Load(args[2]) != O3DGC_OK) return 2;
    std::string task = args[1];
    Mesh mesh(stream);
    if (task == "decode") {
        for (auto index : mesh.indices) printf("%lu\n", index);
        for (auto &list : mesh.floats) for (auto value : list) printf("%.9g\n", value);
        for (auto &list : mesh.integers) for (auto value : list) printf("%ld\n", value);
    } else if (task == "size" && count == 6) {
        unsigned long least = -1;
        for (auto mode : {O3DGC_SC3DMC_DIFFERENTIAL_PREDICTION, O3DGC_SC3DMC_PARALLELOGRAM_PREDICTION}) {
            least = std::min({least, mesh.size(args + 3, mode, mode), mesh.size(args + 3, mode, O3DGC_SC3DMC_SURF_NORMALS_PREDICTION)});
        }
        printf("%lu\n", least);
    } else if (task == "time" && count == 4) {
        double least = 1e9;
        for (int run = 0; run < atoi(args[3]); run++) {
            auto start = std::chrono::steady_clock::now();
            Mesh again(stream);
            least = std::min(least, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
        }
        printf("%f\n", least);
    } else {
        return 2;
    }
}

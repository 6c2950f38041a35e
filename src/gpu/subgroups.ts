import { d, type TgpuRoot } from 'typegpu';
import code from '../../shaders/common/subgroup-layout.wgsl?raw';

/** WebGPU does not say how invocations fall into subgroups, so a kernel finds out whether they fill them in order. */
export async function fillsSubgroupsInOrder(root: TgpuRoot): Promise<boolean> {
  const { device } = root;
  const misplaced = root.createBuffer(d.u32).$usage('storage');
  const compute = { module: device.createShaderModule({ code }) };
  const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute });
  const entries = [{ binding: 0, resource: { buffer: root.unwrap(misplaced) } }];
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(4);
  pass.end();
  device.queue.submit([encoder.finish()]);
  const count = await misplaced.read();
  misplaced.destroy();
  return count === 0;
}

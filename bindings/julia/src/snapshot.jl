"""
    Snapshot(stepper)

The stepper's state, saved in memory for `rollback!`.
"""
struct Snapshot <: Object
    handle::Handle{CAPI.dln_snapshot}
    context::Context
end

function Snapshot(stepper::Stepper)
    handle = create_handle(CAPI.dln_snapshot, gate(stepper), CAPI.dln_snapshot_create,
                           CAPI.dln_snapshot_destroy, stepper)
    return Snapshot(handle, stepper.problem.context)
end

"Returns to a snapshot of this stepper, any number of times."
function rollback!(stepper::Stepper, snapshot::Snapshot)
    return change!(stepper, CAPI.dln_stepper_rollback, snapshot)
end

"Writes a checkpoint. The file is replaced whole or not at all."
function save_checkpoint(stepper::Stepper, path::AbstractString)
    return call(stepper, CAPI.dln_stepper_save_checkpoint, path)
end

"Goes on from a checkpoint. A refused one changes nothing."
function load_checkpoint!(stepper::Stepper, path::AbstractString)
    return change!(stepper, CAPI.dln_stepper_load_checkpoint, path)
end

"A checkpoint of the current state, as bytes."
function pack_checkpoint(stepper::Stepper)
    n = query(Int64, stepper, CAPI.dln_stepper_get_checkpoint_size)
    return query(UInt8, (n,), stepper, CAPI.dln_stepper_pack_checkpoint)
end

"Goes on from what `pack_checkpoint` returned."
function unpack_checkpoint!(stepper::Stepper, bytes::AbstractVector{UInt8})
    dense = convert(Vector{UInt8}, bytes)
    return change!(stepper, CAPI.dln_stepper_unpack_checkpoint, length(dense), dense)
end

"Stores bytes of the host's own, which travel with checkpoints."
function set_attachment!(stepper::Stepper, bytes::AbstractVector{UInt8})
    dense = convert(Vector{UInt8}, bytes)
    return change!(stepper, CAPI.dln_stepper_set_attachment, length(dense), dense)
end

"What `set_attachment!` stored, or a checkpoint brought."
function get_attachment(stepper::Stepper)
    n = query(Int64, stepper, CAPI.dln_stepper_get_attachment_size)
    return query(UInt8, (n,), stepper, CAPI.dln_stepper_get_attachment)
end
